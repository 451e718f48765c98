using System.Text.Json;
using static System.FormattableString;

namespace StreamingDsd.Pipeline.Output;

/// <summary>A static graph's solution in each format, with subgraphs as reports have them.</summary>
internal static class SolutionOutput
{
    public static void WriteJson(StaticGraph graph, Solution solution, Stream output)
    {
        using var json = new Utf8JsonWriter(output, ReportJson.Options);
        json.WriteStartObject();
        json.WriteStartObject("graph"u8);
        json.WriteNumber("vertices"u8, graph.VertexCount);
        json.WriteNumber("edges"u8, graph.EdgeCount);
        json.WriteEndObject();
        json.WriteNumber("upperBound"u8, solution.UpperBound);
        ReportJson.WriteSubgraphs(json, solution.Subgraphs, MemberLists.ForOneUse);
        json.WriteEndObject();
        json.Flush();
        output.Write("\n"u8);
    }

    public static void WriteCsv(Solution solution, TextWriter output)
    {
        output.WriteLine(CsvSink.GroupColumns);
        CsvSink.WriteGroups(output, "", solution.Subgraphs);
        output.Flush();
    }

    public static void WriteTable(StaticGraph graph, Solution solution, TextWriter output)
    {
        string size = Invariant($"{graph.VertexCount:N0} vertices, {graph.EdgeCount:N0} edges");
        output.WriteLine($"Graph: {size}. Upper bound {DensityText.Spell(solution.UpperBound, "F2")}");
        TableSink.WriteGroups(output, solution.Subgraphs);
        output.Flush();
    }
}
