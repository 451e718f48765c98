using System.Text.Json;
using StreamingDsd.Pipeline.Reports;

namespace StreamingDsd.Pipeline.Output;

/// <summary>How one sink writes the members of its reports' groups as JSON. One thread uses it.</summary>
internal sealed class MemberLists
{
    private readonly Dictionary<long, EncodedIds> kept = [];
    private readonly HashSet<long> gone = [];
    private string? graph;

    /// <summary>For a single report, which gains nothing by keeping its lists.</summary>
    public static MemberLists ForOneUse => new() { FewestKept = int.MaxValue };

    /// <summary>The most ids that a list holds, in the groups and in the changes.</summary>
    public int Most { get; init; } = int.MaxValue;

    /// <summary>Whether only the changes name members.</summary>
    public bool AreLeftOut { get; init; }

    // Fewer are as quickly encoded again.
    private int FewestKept { get; init; } = 200;

    /// <summary>Forgets what will not serve again. Keeping one graph's lists only bounds the memory.</summary>
    public void Begin(Report report)
    {
        // UnionWith would box the enumerator at every report.
        foreach (long id in kept.Keys)
        {
            gone.Add(id);
        }

        for (int i = 0; i < report.Subgraphs.Count && gone.Count > 0 && report.Graph == graph; i++)
        {
            gone.Remove(report.Subgraphs[i].Id);
        }

        foreach (long id in gone)
        {
            kept.Remove(id);
        }

        gone.Clear();
        graph = report.Graph;
    }

    public void Write(Utf8JsonWriter json, Subgraph group)
    {
        if (AreLeftOut)
        {
            return;
        }

        if (group.VertexCount < FewestKept || group.VertexCount > Most)
        {
            ReportJson.WriteIds(json, "members"u8, group.Members, Most);
            MarkIfCut(json, group.VertexCount);
            return;
        }

        json.WriteStartArray("members"u8);
        EncodedIds encoded = kept.GetValueOrDefault(group.Id) ?? (kept[group.Id] = new());
        json.WriteRawValue(encoded.Of(group.Members), skipInputValidation: true);
        json.WriteEndArray();
    }

    public void Write(Utf8JsonWriter json, GroupChange change)
    {
        ReportJson.WriteIds(json, "joined"u8, change.Joined, Most);
        ReportJson.WriteIds(json, "left"u8, change.Left, Most);
        MarkIfCut(json, Math.Max(change.Joined.Length, change.Left.Length));
    }

    private void MarkIfCut(Utf8JsonWriter json, int length)
    {
        if (length > Most)
        {
            json.WriteBoolean("truncated"u8, true);
        }
    }
}
