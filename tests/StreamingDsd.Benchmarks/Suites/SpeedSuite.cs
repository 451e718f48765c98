using System.CommandLine;
using StreamingDsd.Benchmarks.Measuring;
using StreamingDsd.Benchmarks.Streams;

namespace StreamingDsd.Benchmarks.Suites;

/// <summary>Throughput, latency and memory of the engine, its parts and the baselines.</summary>
internal sealed class SpeedSuite : StreamSuite
{
    private readonly Option<string[]> subjects;
    private readonly Option<int> seconds;

    public SpeedSuite()
        : base("speed", "Throughput, latency and memory of the engine, its parts and the baselines.")
    {
        subjects = AddFilter("--subject", "What to measure; may be repeated.", [.. Subject.ByName.Keys]);
        seconds = AddNumber("--seconds", "The time budget of one subject's passes.", Trial.DefaultSeconds, 1, 3600);
    }

    protected override void Run(ParseResult arguments)
    {
        var budget = TimeSpan.FromSeconds(arguments.GetValue(seconds));
        foreach (Workload workload in Workloads(arguments))
        {
            var table = new Table(
                $"{workload}. Measured after the first {workload.Filling:N0} events.",
                "Subject", "Events run", "Events/s", "Mean µs", "p50 µs", "p99 µs", "p99.9 µs", "Max µs",
                "Allocated B/event", "Retained B/live event");
            string[] names = arguments.GetRequiredValue(subjects);
            Trial[] trials = Array.ConvertAll(names, name => new Trial(workload, name, budget));
            foreach ((string name, Trial trial, Throughput speed) in names.Zip(trials, Trial.MeasureThroughput(trials)))
            {
                Profile profile = trial.MeasureProfile();
                table.Row(
                    name,
                    speed.Events,
                    speed.EventsPerSecond,
                    speed.Microseconds,
                    profile.Percentile(0.5),
                    profile.Percentile(0.99),
                    profile.Percentile(0.999),
                    profile.Percentile(1),
                    profile.AllocatedPerEvent,
                    profile.RetainedPerLiveEvent);
            }
        }
    }
}
