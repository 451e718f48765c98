using StreamingDsd.Pipeline.Checkpoints;
using StreamingDsd.Pipeline.Output;
using StreamingDsd.Pipeline.Reports;
using StreamingDsd.Pipeline.Shards;
using StreamingDsd.Pipeline.Sources;
using StreamingDsd.Pipeline.Stages;
using StreamingDsd.Pipeline.Tracking;

namespace StreamingDsd.Pipeline.Tests.Stages;

public class StreamPipelineTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);
    private static readonly TrackingOptions EachEvent = new(1, Window.OfEvents(5), ReportSchedule.EveryEvents(1));

    [Fact]
    public async Task A_failing_source_fails_the_run_after_the_events_before_it_and_without_a_last_report()
    {
        var positions = new List<long>();
        var everySecond = EachEvent with { Schedule = ReportSchedule.EveryEvents(2) };
        await Assert.ThrowsAsync<BadInputException>(
            () => Run(Inputs.Source("a b\nb c\nc d\nbad\nd e\n"), everySecond, r => positions.Add(r.Position)));
        Assert.Equal([2], positions);
    }

    [Fact]
    public async Task A_failing_engine_stops_an_endless_source()
    {
        var needsTimes = EachEvent with { Window = Window.OfTime(TimeSpan.FromSeconds(1)) };
        await Assert.ThrowsAnyAsync<ArgumentException>(() => Run(new EndlessSource(), needsTimes, _ => { }));
    }

    [Fact]
    public async Task A_failing_sink_stops_an_endless_source()
    {
        var error = new IOException("disk full");
        Assert.Same(error, await Record.ExceptionAsync(() => Run(new EndlessSource(), EachEvent, _ => throw error)));
    }

    [Fact]
    public async Task A_slow_sink_holds_the_source_back_and_a_stop_loses_no_report()
    {
        const int MostAhead = StreamPipeline.QueuedReports + StreamPipeline.BatchCount;
        var source = new EndlessSource();
        using var stop = new CancellationTokenSource();
        long written = 0;

        await Run(source, EachEvent, Write, stop);

        Assert.InRange(written, 100, 100 + MostAhead);

        void Write(Report report)
        {
            Assert.Equal(++written, report.Position);
            if (!stop.IsCancellationRequested)
            {
                Assert.True(SpinWait.SpinUntil(() => source.Count >= written + MostAhead, Patience));
                Assert.Equal(written + MostAhead, source.Count);
            }

            if (written == 100)
            {
                stop.Cancel();
            }
        }
    }

    [Theory]
    [InlineData(0L)]
    [InlineData(null)]
    public async Task A_window_past_the_limit_stops_the_run_with_or_without_verification(long? verifyEvery)
    {
        var tracking = EachEvent with { Window = Window.All, VerifyEvery = verifyEvery };
        var empty = tracking.CreateEngine().Capture();
        var full = empty with { Contents = empty.Contents with { Position = Window.MaxEvents } };
        var saved = new SavedGraph(Key: null, full, Reported: [], Solver: null);
        var shard = new Shard(Shard.Whole) { Restored = [(saved, SnowballEngine.Restore(full))] };
        var source = new WholeShardSource(Inputs.Source("a b\n"), shard);

        var error = await Assert.ThrowsAsync<BadInputException>(() => Run(source, tracking, _ => { }));

        Assert.Contains("which is the limit", error.Message);
    }

    private static Task Run(
        IEventSource source, TrackingOptions tracking, Action<Report> write, CancellationTokenSource? stop = null)
    {
        var pipeline = new StreamPipeline(source, tracking, [new Sink(write)], Inputs.Ignore);
        return Task.Run(() => pipeline.Run(stop?.Token ?? default)).WaitAsync(Patience);
    }

    /// <summary>One event a batch.</summary>
    private sealed class EndlessSource : IEventSource
    {
        private long count;

        public long Count => Interlocked.Read(ref count);

        public bool Read(EventBatch batch, CancellationToken cancellation)
        {
            batch.Add(new EdgeEvent("a"u8, "b"u8));
            Interlocked.Increment(ref count);
            return true;
        }
    }

    private sealed class Sink(Action<Report> write) : IReportSink
    {
        public void Write(Report report) => write(report);

        public void Flush()
        {
        }
    }
}
