using System.Diagnostics;
using StreamingDsd.Pipeline.Reports;
using StreamingDsd.Pipeline.Sources;

namespace StreamingDsd.Pipeline.Monitoring;

/// <summary>
/// What can be seen of a run from outside. The stages tell it what they do, once a batch or a report, and any thread
/// may read it. A run that nobody watches has none.
/// </summary>
internal sealed class RunMonitor : IDisposable
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Timer looks;
    private long savedAt;

    /// <param name="statistics">The counts of the run's pipeline.</param>
    /// <param name="badRecords">The count of its source.</param>
    /// <param name="stuckAfter">How long a stage with work may go without progress and still be healthy.</param>
    public RunMonitor(RunStatistics statistics, BadRecords badRecords, TimeSpan stuckAfter)
    {
        (Statistics, BadRecords, Watchdog) = (statistics, badRecords, new Watchdog(stuckAfter));
        looks = new Timer(_ => Watchdog.Look(), null, Watchdog.TimeBetweenLooks, Watchdog.TimeBetweenLooks);
    }

    public RunStatistics Statistics { get; }

    public BadRecords BadRecords { get; }

    public Watchdog Watchdog { get; }

    public LatestReports Reports { get; } = new();

    /// <summary>What is being read, in words.</summary>
    public string? Input { get; set; }

    public string? GraphBy { get; init; }

    /// <summary>How far the command has come. While it is running, <see cref="Consumer"/> may know better.</summary>
    public RunState Phase { private get; set; }

    /// <summary>Asks a live source for its state, and how many records it has yet to pass on.</summary>
    public Func<(RunState State, long Lag)>? Consumer { private get; set; }

    public RunState State => Phase == RunState.Running ? Consumer?.Invoke().State ?? Phase : Phase;

    public long? ConsumerLag => Consumer?.Invoke().Lag;

    public TimeSpan Uptime => Stopwatch.GetElapsedTime(started);

    /// <summary>How far the newest event time of any report is behind the clock.</summary>
    public TimeSpan? EventTimeLag => DateTimeOffset.UtcNow - Reports.All.Max(report => report.Time);

    /// <summary>The time since this process last wrote a checkpoint.</summary>
    public TimeSpan? CheckpointAge =>
        Volatile.Read(ref savedAt) is long at and not 0 ? Stopwatch.GetElapsedTime(at) : null;

    public void OnReport(Report report) => Reports.Keep(report);

    public void OnSaved() => Volatile.Write(ref savedAt, Stopwatch.GetTimestamp());

    public void Dispose() => looks.Dispose();
}
