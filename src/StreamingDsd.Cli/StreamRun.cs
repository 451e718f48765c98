using System.Diagnostics;
using StreamingDsd.Cli.Hosting;
using StreamingDsd.Cli.Options;
using StreamingDsd.Cli.Terminal;
using StreamingDsd.Pipeline;
using StreamingDsd.Pipeline.Input;
using StreamingDsd.Pipeline.Monitoring;
using StreamingDsd.Pipeline.Output;
using StreamingDsd.Pipeline.Output.Export;
using StreamingDsd.Pipeline.Shards;
using StreamingDsd.Pipeline.Sources;
using StreamingDsd.Pipeline.Stages;
using StreamingDsd.Pipeline.Tracking;

namespace StreamingDsd.Cli;

/// <summary>One run of a command that follows a stream: all of it but the source.</summary>
internal sealed class StreamRun : IDisposable
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly StopSignal stop = new();
    private readonly OutputFormat format;
    private readonly LiveView? view;
    private readonly RunStatistics statistics = new();
    private readonly Observatory? observatory;
    private readonly bool holds;
    private bool hasReachedEnd;

    public StreamRun(
        TrackingOptions tracking,
        InputOptions input,
        OutputFormat format,
        bool isTyping,
        MonitoringOptions monitoring,
        Func<Action<string>, BadRecords> makeBadRecords,
        Func<Action<string>, ShardOpener> makeShardOpener)
    {
        (Tracking, Input, this.format, holds) = (tracking, input, format, monitoring.Holds);
        view = Messages.AreJson ? null : LiveView.For(wantsTable: format == OutputFormat.Table, isTyping);
        Notice = view is null ? Messages.Write : view.Notice;
        BadRecords = makeBadRecords(Notice);
        Shards = makeShardOpener(Notice);
        if (monitoring.IsWatched)
        {
            var monitor = new RunMonitor(statistics, BadRecords, monitoring.StuckAfter) { GraphBy = tracking.GraphBy };
            observatory = new Observatory(monitoring, monitor, Notice);
        }
    }

    public TrackingOptions Tracking { get; set; }

    public InputOptions Input { get; }

    /// <summary>Tells the user something, without disturbing a live table.</summary>
    public Action<string> Notice { get; }

    public BadRecords BadRecords { get; }

    public ShardOpener Shards { get; }

    /// <summary>Null if nobody watches the run.</summary>
    public RunMonitor? Monitor => observatory?.Monitor;

    /// <summary>Fires at Ctrl-C or SIGTERM.</summary>
    public CancellationToken Stopping => stop.Token;

    /// <summary>Opens the only shard of a source that does not open its own.</summary>
    public Shard OpenWholeShard()
    {
        Monitor?.Phase = Shards.HasCheckpoint(Shard.Whole) ? RunState.Restoring : RunState.Starting;
        return Shards.Open(Shard.Whole);
    }

    /// <summary>Runs a source whose batches name their shards, prints the summary and returns the exit code.</summary>
    public int Execute(IEventSource source, string inputName, params IReportSink[] moreSinks)
    {
        List<DrawnGroup>? lastGroups = format is OutputFormat.GraphMl or OutputFormat.Dot ? [] : null;
        var tracking = Tracking with { Export = lastGroups is null ? null : lastGroups.AddRange };
        IReportSink[] sinks = lastGroups is null ? [OpenSink(), .. moreSinks] : moreSinks;
        var pipeline = new StreamPipeline(source, tracking, sinks, Notice)
        {
            SourceNamesShards = true,
            Statistics = statistics,
            Monitor = Monitor,
        };
        Monitor?.Input = inputName;
        Monitor?.Phase = RunState.Running;
        bool readerLeft = false;
        try
        {
            using (view?.Show(statistics))
            {
                pipeline.Run(stop.Token);
            }

            if (lastGroups is not null)
            {
                StandardOutput.Export(lastGroups, format);
            }
        }
        catch (IOException error) when (StandardOutput.IsClosedPipe(error))
        {
            readerLeft = true;
        }

        bool wasStopped = readerLeft || stop.Token.IsCancellationRequested;
        Messages.Summarize(inputName, statistics, BadRecords, Stopwatch.GetElapsedTime(started), wasStopped);
        Monitor?.Phase = RunState.Finished;
        hasReachedEnd = !wasStopped;
        return statistics.Verification is { Failures: > 0 } ? ExitCode.VerificationFailed : ExitCode.Done;
    }

    /// <summary>Under <c>--hold</c> this waits for Ctrl-C: by now the command has let go of its input.</summary>
    public void Dispose()
    {
        if (holds && hasReachedEnd)
        {
            Messages.Write("the input has ended; serving until Ctrl-C");
            stop.Token.WaitHandle.WaitOne();
        }

        observatory?.Dispose();
        stop.Dispose();
    }

    private IReportSink OpenSink() => format switch
    {
        _ when view is { ShowsTable: true } => view,
        OutputFormat.Jsonl => new JsonLinesSink(StandardOutput.Open()),
        OutputFormat.Csv => new CsvSink(StandardOutput.OpenText()),
        _ => new TableSink(StandardOutput.OpenText()),
    };
}
