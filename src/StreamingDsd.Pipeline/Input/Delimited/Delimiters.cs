namespace StreamingDsd.Pipeline.Input.Delimited;

/// <summary>Tells what separates the fields of delimited text.</summary>
internal static class Delimiters
{
    /// <summary>Of the delimiters that the rows suggest, the one that gives most of them the same width.</summary>
    public static byte Choose(IReadOnlyList<byte[]> rows)
    {
        int[] votes = new int[128];
        byte best = Guess(rows[0]);
        foreach (byte[] row in rows)
        {
            votes[Guess(row)]++;
        }

        foreach (byte other in "\t;,| "u8)
        {
            if (other != best && votes[other] > 0
                && (EvenRows(rows, other) - EvenRows(rows, best)) is int gain
                && (gain > 0 || (gain == 0 && votes[other] > votes[best])))
            {
                best = other;
            }
        }

        // In "a|x b|y" either would do, but only one of them lets an id turn up at both ends.
        return SharesIds(best) ? best : Rivals(rows, best).FirstOrDefault(SharesIds, best);

        bool SharesIds(byte delimiter) => ColumnHints.SharedIds(Cells(rows, delimiter), 0, 1).Any();
    }

    /// <summary>The other delimiters that give all rows one width, and that are no part of a number or time.</summary>
    public static IEnumerable<byte> Rivals(IReadOnlyList<byte[]> rows, byte chosen) =>
        chosen == '\t' || rows.Any(row => EndsInDictionary(row)) ? [] : ";,| "u8.ToArray().Where(other =>
            other != chosen && EvenRows(rows, other) == rows.Count
            && Cells(rows, chosen).All(
                row => row.Any(cell => cell.Contains((char)other) && !HeaderFinder.IsValue(cell))));

    /// <summary>The likeliest delimiter of one row.</summary>
    public static byte Guess(ReadOnlySpan<byte> row)
    {
        row = row.Trim((byte)' ');
        int tabs = 0, semicolons = 0, bars = 0, commas = 0, proseCommas = 0, decimalCommas = 0;
        bool isQuoted = false;
        for (int i = 0; i < row.Length; i++)
        {
            isQuoted ^= row[i] == '"';
            switch (isQuoted ? default : (char)row[i])
            {
                case '\t' when i > 0 && i < row.Length - 1:
                    tabs++;
                    break;
                case ';':
                    semicolons++;
                    break;
                case '|':
                    bars++;
                    break;
                case ',':
                    commas++;
                    proseCommas += row[i..] is [_, (byte)' ', ..] ? 1 : 0;
                    decimalCommas += i > 0 && row[(i - 1)..] is [>= (byte)'0' and <= (byte)'9', _,
                        >= (byte)'0' and <= (byte)'9', ..] ? 1 : 0;
                    break;
            }
        }

        return (byte)(
            tabs > 0 ? (row.Contains((byte)' ') && IsNumbers(row) ? ' ' : '\t')
            : EndsInDictionary(row) ? ' '
            : semicolons > 0 && semicolons >= commas - proseCommas ? ';'
            : bars > 1 && commas == proseCommas + decimalCommas && !HasPrefixedIds(row) ? '|'
            : commas > 0 && !HasCommasOnlyAfterTheEnds(row) ? ','
            : bars > 0 && !HasPrefixedIds(row) ? '|'
            : ' ');
    }

    /// <summary>Whether a row is only numbers and blanks, so that a blank cannot be part of a field.</summary>
    public static bool IsNumbers(ReadOnlySpan<byte> row) => !row.ContainsAnyExcept("0123456789.+-eE \t"u8);

    /// <summary>Whether a row ends in NetworkX's dictionary, as in <c>a b {'weight': 3}</c>.</summary>
    public static bool EndsInDictionary(ReadOnlySpan<byte> row) =>
        row is [.., (byte)'}'] && row.IndexOf(" {"u8) is > 0 and int at && row[at + 2] is (byte)'}' or (byte)'\''
        && row[at - 1] is not ((byte)',' or (byte)';' or (byte)'|') && row[..at].Contains((byte)' ');

    // As in "1 2 0,5".
    private static bool HasCommasOnlyAfterTheEnds(ReadOnlySpan<byte> row) =>
        AfterTwoWords(row) is var rest && !row[..^rest.Length].Contains((byte)',')
        && !rest.ContainsAnyExcept("0123456789.,- "u8) && rest.IndexOf(", "u8) < 0;

    // As in "auth0|17 auth0|29".
    private static bool HasPrefixedIds(ReadOnlySpan<byte> row) =>
        row.IndexOf((byte)'|') is > 0 and int bar && row.IndexOf((byte)' ') is int space && space > bar
        && row[..space].Count((byte)'|') == 1 && row[space..].TrimStart((byte)' ').StartsWith(row[..(bar + 1)]);

    private static ReadOnlySpan<byte> AfterTwoWords(ReadOnlySpan<byte> row)
    {
        for (int word = 0; word < 2; word++)
        {
            row = row.IndexOf((byte)' ') is >= 0 and int space ? row[space..].TrimStart((byte)' ') : default;
        }

        return row;
    }

    private static string[][] Cells(IReadOnlyList<byte[]> rows, byte delimiter)
    {
        var splitter = new FieldSplitter(delimiter);
        return [.. rows.Select(row => splitter.ToStrings(row))];
    }

    private static int EvenRows(IReadOnlyList<byte[]> rows, byte delimiter)
    {
        var splitter = new FieldSplitter(delimiter);
        int[] widths = [.. rows.Select(row => splitter.Width(row))];
        return widths.Max(width => width < 2 ? 0 : widths.AsSpan().Count(width));
    }
}
