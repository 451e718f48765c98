using System.Collections.Concurrent;
using StreamingDsd.Pipeline.Reports;

namespace StreamingDsd.Pipeline.Monitoring;

/// <summary>The latest report of each graph. Readers take no lock, so none of them can hold up the run.</summary>
internal sealed class LatestReports
{
    // The key of the only graph, if there is no --graph-by.
    private const string Sole = "";

    private readonly ConcurrentDictionary<string, Report> byGraph = new(StringComparer.Ordinal);

    // Not Values, which takes all of the dictionary's locks.
    public IEnumerable<Report> All => byGraph.Select(entry => entry.Value);

    /// <summary>The density of rank 1; 0 for an empty window.</summary>
    public static double TopDensity(Report report) => report.Subgraphs is [var first, ..] ? first.Density : 0;

    public static IEnumerable<Report> DensestFirst(IEnumerable<Report> reports) =>
        reports.OrderByDescending(TopDensity).ThenBy(report => report.Graph, StringComparer.Ordinal);

    /// <summary>The report of a graph or, if none is named, of the densest. Null if there is none yet.</summary>
    public Report? Find(string? graph) =>
        graph is null ? DensestFirst(All).FirstOrDefault() : byGraph.GetValueOrDefault(graph);

    /// <summary>The densest groups of all graphs together, densest first.</summary>
    public IEnumerable<Subgraph> DensestGroups(int count) => DensestFirst(All).Take(count)
        .SelectMany(report => report.Subgraphs.Take(count))
        .OrderByDescending(group => group.Density).Take(count);

    public void Keep(Report report) => byGraph[report.Graph ?? Sole] = report;

    public void Forget(string? graph) => byGraph.TryRemove(graph ?? Sole, out _);
}
