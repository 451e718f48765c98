using System.Text;

namespace StreamingDsd.Pipeline.Input;

/// <summary>Finds columns by their usual names. Each search gives an index, or <see cref="Columns.None"/>.</summary>
internal static class ColumnNames
{
    // The ends are known in pairs, so that from,to,source takes from and to. Earlier names win.
    private static readonly (string Source, string Target)[] Ends =
    [
        ("source", "target"), ("source", "destination"), ("source", "dest"), ("src", "dst"), ("src", "dest"),
        ("from", "to"), ("sender", "receiver"), ("sender", "recipient"), ("payer", "payee"),
        ("sourceid", "targetid"), ("fromid", "toid"), ("fromaddress", "toaddress"), ("fromnodeid", "tonodeid"),
        ("srcip", "dstip"), ("node1", "node2"),
    ];

    private static readonly string[] Times = ["time", "timestamp", "ts", "datetime", "date"];

    public static (int Source, int Target) FindEnds(string[] names)
    {
        foreach (var (source, target) in Ends)
        {
            if ((FindUsual(names, source), FindUsual(names, target)) is (not Columns.None, not Columns.None) both)
            {
                return both;
            }
        }

        return (FindUsual(names, [.. Ends.Select(pair => pair.Source)]),
            FindUsual(names, [.. Ends.Select(pair => pair.Target)]));
    }

    /// <summary>Whether two fields are a usual pair of names, as in a header.</summary>
    public static bool AreEnds(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        foreach (var (source, target) in Ends)
        {
            if (first.Length == source.Length
                && Ascii.EqualsIgnoreCase(first, source) && Ascii.EqualsIgnoreCase(second, target))
            {
                return true;
            }
        }

        return false;
    }

    public static int FindTime(string[] names) => FindUsual(names, Times);

    public static int FindWeight(string[] names) => FindUsual(names, "weight", "amount", "value");

    public static int FindOp(string[] names) => FindUsual(names, "op");

    /// <summary>Finds a name that the user gave: as it is spelled, or else in any letter case.</summary>
    public static int Find(string[] names, string given) =>
        Array.IndexOf(names, given) is >= 0 and int exact
            ? exact
            : Array.FindIndex(names, name => name.Equals(given, StringComparison.OrdinalIgnoreCase));

    private static int FindUsual(string[] names, params ReadOnlySpan<string> usual)
    {
        string[] plain = Array.ConvertAll(
            names, name => name.Replace("_", "").Replace("-", "").Replace(" ", "").ToLowerInvariant());
        foreach (string name in usual)
        {
            if (Array.IndexOf(plain, name) is >= 0 and int index)
            {
                return index;
            }
        }

        return Columns.None;
    }
}
