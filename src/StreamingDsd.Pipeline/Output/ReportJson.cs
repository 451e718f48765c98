using System.Buffers;
using System.Collections.Immutable;
using System.Text.Encodings.Web;
using System.Text.Json;
using StreamingDsd.Pipeline.Reports;

namespace StreamingDsd.Pipeline.Output;

/// <summary>The JSON form of a report.</summary>
internal static class ReportJson
{
    // The relaxed encoder keeps ids readable in any script. It still escapes control codes, but not HTML.
    public static readonly JsonWriterOptions Options = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        SkipValidation = true,
    };

    public static void Write(Report report, IBufferWriter<byte> output) => Write(report, output, MemberLists.ForOneUse);

    public static void Write(Report report, IBufferWriter<byte> output, MemberLists lists)
    {
        lists.Begin(report);
        using var json = new Utf8JsonWriter(output, Options);
        json.WriteStartObject();
        if (report.Graph is not null)
        {
            json.WriteString("graph"u8, report.Graph);
        }

        json.WriteNumber("position"u8, report.Position);
        json.WriteString("time"u8, report.TimeText);
        json.WriteStartObject("window"u8);
        json.WriteNumber("events"u8, report.Window.Events);
        json.WriteNumber("vertices"u8, report.Window.Vertices);
        json.WriteNumber("edges"u8, report.Window.Edges);
        json.WriteEndObject();
        json.WriteNumber("maxCore"u8, report.MaxCore);
        json.WriteNumber("upperBound"u8, report.UpperBound);
        WriteSubgraphs(json, report.Subgraphs, lists);
        WriteChanges(json, report.Changes, lists);
        json.WriteEndObject();
    }

    public static void WriteSubgraphs(Utf8JsonWriter json, IReadOnlyList<Subgraph> subgraphs, MemberLists lists)
    {
        json.WriteStartArray("subgraphs"u8);
        int rank = 0;
        foreach (var group in subgraphs)
        {
            json.WriteStartObject();
            json.WriteNumber("id"u8, group.Id);
            json.WriteNumber("rank"u8, ++rank);
            json.WriteNumber("density"u8, group.Density);
            json.WriteNumber("vertices"u8, group.Members.Length);
            json.WriteNumber("edges"u8, group.EdgeCount);
            lists.Write(json, group);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteChanges(Utf8JsonWriter json, IReadOnlyList<GroupChange> changes, MemberLists lists)
    {
        json.WriteStartArray("changes"u8);
        foreach (var change in changes)
        {
            json.WriteStartObject();
            json.WriteNumber("id"u8, change.Id);
            json.WriteString("kind"u8, change.Kind switch
            {
                GroupChangeKind.Appeared => "appeared"u8,
                GroupChangeKind.Changed => "changed"u8,
                _ => "disappeared"u8,
            });
            lists.Write(json, change);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteIds(
        Utf8JsonWriter json, ReadOnlySpan<byte> name, ImmutableArray<string> ids, int most = int.MaxValue)
    {
        json.WriteStartArray(name);
        foreach (string id in ids.AsSpan(0, Math.Min(most, ids.Length)))
        {
            json.WriteStringValue(id);
        }

        json.WriteEndArray();
    }
}
