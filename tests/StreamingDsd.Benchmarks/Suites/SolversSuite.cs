using System.CommandLine;
using System.Diagnostics;
using StreamingDsd.Benchmarks.Measuring;
using StreamingDsd.Benchmarks.Streams;
using StreamingDsd.Graphs;
using StreamingDsd.Solvers;

namespace StreamingDsd.Benchmarks.Suites;

/// <summary>What cores save the static solvers: CoreExact against Exact, and CoreApp against PeelApp.</summary>
internal sealed class SolversSuite : StreamSuite
{
    private const int MostRuns = 5;

    private readonly Option<string[]> densitiesOption;
    private readonly Option<int> secondsOption;

    public SolversSuite()
        : base("solvers", "The static solvers on a stream's last window; FILE@all is the graph of a whole file.")
    {
        densitiesOption = AddFilter("--density", "What to count; may be repeated.", ["edge", "triangle", "clique:4"]);
        secondsOption = AddNumber("--seconds", "The time that each solver gets for its runs.", 10, 1, 86_400);
    }

    protected override void Run(ParseResult arguments)
    {
        var budget = TimeSpan.FromSeconds(arguments.GetValue(secondsOption));
        var table = new Table(
            $"Rank 1: the best of up to {MostRuns} runs, without reading.",
            "Graph", "Edges", "Density", "Optimum", "Exact ms", "CoreExact ms", "Times faster", "PeelApp ms",
            "CoreApp ms", "Times faster", "PeelApp, % of optimum", "CoreApp, % of optimum");
        foreach (Workload workload in Workloads(arguments))
        {
            Csr graph = workload.EngineAfter(workload.Events.Count).Capture().OldestFirst().ToGraph();
            foreach (string density in arguments.GetRequiredValue(densitiesOption))
            {
                Outcome Time(Algorithm algorithm) =>
                    Measure(graph, new() { Algorithm = algorithm, Density = DensityMeasure.Parse(density) }, budget);

                (Outcome exact, Outcome coreExact) = (Time(Algorithm.Goldberg), Time(Algorithm.Exact));
                (Outcome peel, Outcome coreApp) = (Time(Algorithm.Peel), Time(Algorithm.CoreApp));
                if (exact.Density is double plain && coreExact.Density is double pruned && plain != pruned)
                {
                    throw new DisagreementException(
                        $"For {density} on {workload.Name}, Exact finds {plain} but CoreExact finds {pruned}.");
                }

                double? optimum = coreExact.Density > 0 ? coreExact.Density : null;
                table.Row(
                    workload.Name, graph.EdgeCount, density, coreExact.Density,
                    exact.Cell, coreExact.Cell, exact.Milliseconds / coreExact.Milliseconds,
                    peel.Cell, coreApp.Cell, peel.Milliseconds / coreApp.Milliseconds,
                    100 * peel.Density / optimum, 100 * coreApp.Density / optimum);
            }
        }
    }

    private static Outcome Measure(Csr graph, SolveOptions options, TimeSpan budget)
    {
        using var deadline = new CancellationTokenSource(budget);
        var context = new SolveContext { Cancellation = deadline.Token };
        var best = new Outcome(null, null, $"over {budget.TotalMilliseconds:N0}");
        try
        {
            for (int run = 0; run < MostRuns; run++)
            {
                long start = Stopwatch.GetTimestamp();
                double density = Ranks.Find(graph, options, [], context).Subgraphs.Sum(found => found.Density);
                double taken = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
                best = best.Milliseconds < taken ? best : new Outcome(density, taken, taken);
            }

            return best;
        }
        catch (OperationCanceledException)
        {
            return best;
        }
        catch (SolveRefusedException)
        {
            return new Outcome(null, null, "too large");
        }
    }

    private sealed record Outcome(double? Density, double? Milliseconds, object Cell);
}
