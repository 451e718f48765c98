using System.CommandLine;
using StreamingDsd.Benchmarks.Baselines;
using StreamingDsd.Benchmarks.Measuring;
using StreamingDsd.Benchmarks.Streams;
using StreamingDsd.Windows;

namespace StreamingDsd.Benchmarks.Suites;

/// <summary>How dense the engine's groups are, beside those found from nothing at the same positions.</summary>
internal sealed class QualitySuite()
    : StreamSuite("quality", "How dense the engine's groups are, beside those found from nothing.")
{
    private const int Positions = 40;

    protected override void Run(ParseResult arguments)
    {
        var table = new Table(
            $"Mean sum of densities and mean density of rank 1, over {Positions} evenly spaced positions.",
            "Stream", "Sum: engine", "Cores", "Peel", "Engine, % of the better", "Rank 1: engine", "Cores", "Peel",
            "Engine, % of Peel");
        List<double> shares = [];
        foreach (Workload workload in Workloads(arguments))
        {
            (Score engine, Score cores, Score peel) = Compare(workload);
            shares.Add(100 * engine.Sum / Math.Max(cores.Sum, peel.Sum));
            table.Row(
                workload, engine.Sum, cores.Sum, peel.Sum, shares[^1], engine.Best, cores.Best, peel.Best,
                100 * engine.Best / peel.Best);
        }

        Console.WriteLine($"\nThe engine's sum is {Math.Exp(shares.Average(Math.Log)):F1}% in geometric mean.");
    }

    private static (Score Engine, Score Cores, Score Peel) Compare(Workload workload)
    {
        var engine = new SnowballEngine(workload.Top, workload.Window);
        var fromScratch = new StaticTopK(workload.Top);
        var window = new SlidingWindow(workload.Window, fromScratch);
        (Score ofEngine, Score ofCores, Score ofPeel) = (new(), new(), new());
        int every = Math.Max(1, workload.Events.Count / Positions);
        for (int position = 1; position <= Math.Min(workload.Events.Count, every * Positions); position++)
        {
            engine.Apply(workload.Events[position - 1]);
            window.Apply(workload.Events[position - 1]);
            if (position % every == 0)
            {
                ofEngine.Add([.. engine.ReadTop().Select(subgraph => subgraph.Density)]);
                ofCores.Add(fromScratch.ByMaxCores());
                ofPeel.Add(fromScratch.ByPeeling());
            }
        }

        return (ofEngine, ofCores, ofPeel);
    }

    private sealed class Score
    {
        private readonly List<List<double>> positions = [];

        public double Sum => positions.Average(top => top.Sum());

        public double Best => positions.Average(top => top.DefaultIfEmpty().Max());

        public void Add(List<double> densities) => positions.Add(densities);
    }
}
