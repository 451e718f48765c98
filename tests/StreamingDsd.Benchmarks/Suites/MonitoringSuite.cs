using System.CommandLine;
using StreamingDsd.Benchmarks.Measuring;

namespace StreamingDsd.Benchmarks.Suites;

/// <summary>
/// What being watched costs <c>dsd replay</c>. Runs alternate and are compared in pairs, so that a machine's drift
/// cancels out. Rates leave out start-up.
/// </summary>
internal sealed class MonitoringSuite : Suite
{
    private readonly Option<int> events;
    private readonly Option<int> pairs;

    public MonitoringSuite()
        : base("monitoring", "Replay alone, against replay with an open dashboard and a scrape each second.")
    {
        events = AddNumber("--events", "The length of the generated stream.", 3_000_000, 100_000, 100_000_000);
        pairs = AddNumber("--pairs", "How often both are measured.", 25, 1, 99);
    }

    protected override void Run(ParseResult arguments)
    {
        int count = arguments.GetValue(events);
        string path = Path.GetTempFileName();
        try
        {
            using var generator = new ToolRun("generate", "--events", $"{count}");
            File.WriteAllLines(path, generator.Lines());
            Compare(path, count, arguments.GetValue(pairs));
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static void Compare(string path, int count, int pairs)
    {
        var table = new Table($"Events a second over {count:N0} events.", "Pair", "Alone", "Watched", "Ratio");
        List<double> ratios = [];
        for (int pair = 1; pair <= pairs; pair++)
        {
            double? watchedFirst = pair % 2 == 0 ? WatchedRate(path, count) : null;
            using var plain = new ToolRun("replay", path);
            double alone = plain.Rate(count), watched = watchedFirst ?? WatchedRate(path, count);
            ratios.Add(watched / alone);
            table.Row(pair, alone, watched, $"{ratios[^1]:F3}");
        }

        ratios.Sort();
        table.Row("Median", null, null, $"{ratios[pairs / 2]:F3}");
        table.Row("Middle half", null, null, $"{ratios[pairs / 4]:F3} to {ratios[3 * pairs / 4]:F3}");
    }

    private static double WatchedRate(string path, int count)
    {
        int port = Onlooker.FindFreePort();
        using var run = new ToolRun("replay", path, "--listen", $"{port}");
        using var onlooker = new Onlooker(port);
        double rate = run.Rate(count);
        onlooker.Leave();
        return rate;
    }
}
