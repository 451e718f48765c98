using System.Runtime.ExceptionServices;
using StreamingDsd.Pipeline.Output;
using StreamingDsd.Pipeline.Reports;
using StreamingDsd.Pipeline.Sources;
using StreamingDsd.Pipeline.Tracking;
using StreamingDsd.Pipeline.Verification;
using StreamingDsd.Windows;

namespace StreamingDsd.Pipeline;

/// <summary>
/// One run of <c>source → [batches] → engine → [reports] → sinks</c>, each stage on a thread of its own.
/// <para>
/// A fixed set of batches circulates between source and engine, and the report channel is bounded, so a slow sink
/// slows the source and memory stays flat. When a stage ends, for whatever reason, those after it finish what is
/// queued; when the last one ends, it stops those before it. The first error is the run's error.
/// </para>
/// </summary>
internal sealed class StreamPipeline(
    IEventSource source, TrackingOptions tracking, IReadOnlyList<IReportSink> sinks, Action<string> notice)
{
    public const int BatchCount = 8;
    public const int QueuedReports = 64;

    // How long a solver may go on after a stop, to make the last report.
    private static readonly TimeSpan GraceForSolver = TimeSpan.FromSeconds(2);

    private readonly BlockingChannel<EventBatch> emptyBatches = new(BatchCount);
    private readonly BlockingChannel<EventBatch> fullBatches = new(BatchCount);
    private readonly BlockingChannel<Report> reports = new(QueuedReports);
    private ExceptionDispatchInfo? failure;

    public RunStatistics Statistics { get; } = new();

    /// <summary>Runs until the source ends or <paramref name="stop"/> fires, then makes a last report.</summary>
    public void Run(CancellationToken stop)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var stopped = stopping.Token;
        using var wakeEngine = stopped.Register(fullBatches.Close);
        for (int i = 0; i < BatchCount; i++)
        {
            emptyBatches.Put(new EventBatch());
        }

        // The source is not waited for: it may be in a read of a quiet pipe, which nothing can interrupt.
        Start("dsd source", () => ReadEvents(stopped), fullBatches.Close, stopped);
        var engine = Start("dsd engine", () => ApplyEvents(stopped), reports.Close, CancellationToken.None);
        var output = Start("dsd output", WriteReports, StopAll, CancellationToken.None);
        engine.Join();
        output.Join();
        failure?.Throw();

        void StopAll()
        {
            stopping.Cancel();
            reports.Close();
            emptyBatches.Close();
        }
    }

    private Thread Start(string name, Action stage, Action close, CancellationToken abandoned)
    {
        var thread = new Thread(RunStage) { Name = name, IsBackground = true };
        thread.Start();
        return thread;

        void RunStage()
        {
            try
            {
                stage();
            }
            catch (Exception error)
            {
                if (!abandoned.IsCancellationRequested)
                {
                    Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
                }
            }

            close();
        }
    }

    private void ReadEvents(CancellationToken stopped)
    {
        while (emptyBatches.Take(out var batch) && source.Read(batch, stopped) && fullBatches.Put(batch))
        {
        }
    }

    private void ApplyEvents(CancellationToken stopped)
    {
        using var abandonSolving = new CancellationTokenSource();
        using var startGrace = stopped.Register(() => abandonSolving.CancelAfter(GraceForSolver));
        using var verifier = tracking.VerifyEvery == 0 ? null : new Verifier(tracking.VerifyEvery, notice);
        Statistics.Verifier = verifier;
        var tracker =
            new GraphTracker(tracking, tracking.CreateEngine(), report => reports.Put(report), abandonSolving.Token);
        try
        {
            ApplyAll(tracker, verifier, stopped);
        }
        catch (OperationCanceledException) when (abandonSolving.IsCancellationRequested)
        {
            notice("the solver was stopped before it could make a last report");
        }
    }

    private void ApplyAll(GraphTracker tracker, Verifier? verifier, CancellationToken stopped)
    {
        while (!stopped.IsCancellationRequested && fullBatches.Take(out var batch))
        {
            Apply(batch, tracker, verifier, stopped);
            Statistics.Progress = batch.Progress ?? double.NaN;
            batch.Clear();
            emptyBatches.Put(batch);
        }

        // After a failure a last report would pass for the result of the whole input.
        if (failure is null)
        {
            tracker.ReportNow();
            verifier?.Finish(stopped.IsCancellationRequested ? null : tracker);
        }
    }

    private void Apply(EventBatch batch, GraphTracker tracker, Verifier? verifier, CancellationToken stopped)
    {
        for (int i = 0; i < batch.Count && !stopped.IsCancellationRequested; i++)
        {
            if (i + Lookahead.Distance < batch.Count)
            {
                tracker.Announce(batch[i + Lookahead.Distance]);
            }

            var outcome = tracker.Apply(batch[i]);
            Statistics.Count(outcome);
            if (outcome != EventOutcome.SelfLoop)
            {
                verifier?.AfterEvent(tracker);
            }

            if (outcome == EventOutcome.Late && Statistics.Late == 1)
            {
                notice($"event {Statistics.Events} is late: its time has left the window, so it is only counted");
            }
        }
    }

    private void WriteReports()
    {
        IReadOnlyList<Subgraph> previous = [];
        while (reports.Take(out var report))
        {
            report = report with { Changes = [.. Change.Between(previous, report.Subgraphs)] };
            previous = report.Subgraphs;
            foreach (var sink in sinks)
            {
                sink.Write(report);
            }

            if (reports.IsEmpty)
            {
                foreach (var sink in sinks)
                {
                    sink.Flush();
                }
            }
        }
    }
}
