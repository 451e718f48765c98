using System.Diagnostics;
using System.Text;
using StreamingDsd.Pipeline.Checkpoints;
using StreamingDsd.Pipeline.Monitoring;
using StreamingDsd.Pipeline.Reports;
using StreamingDsd.Pipeline.Shards;
using StreamingDsd.Pipeline.Tracking;
using StreamingDsd.Pipeline.Verification;
using StreamingDsd.Windows;

namespace StreamingDsd.Pipeline.Stages;

/// <summary>
/// Applies batches to the graphs of their shards, and sends reports and barriers on. One thread uses it.
/// </summary>
internal sealed class EngineStage : IDisposable
{
    private readonly TrackingOptions tracking;
    private readonly BlockingChannel<Outgoing> outgoing;
    private readonly RunStatistics statistics;
    private readonly RunMonitor? monitor;
    private readonly Action<string> notice;
    private readonly CancellationToken abandonSolving;
    private readonly Verifier? verifier;
    private readonly Dictionary<Shard, LiveShard> shards = [];
    private readonly Shard unnamed = new(Shard.Whole);
    private GraphTracker? lastApplied;

    public EngineStage(
        TrackingOptions tracking,
        BlockingChannel<Outgoing> outgoing,
        RunStatistics statistics,
        RunMonitor? monitor,
        Action<string> notice,
        CancellationToken abandonSolving)
    {
        this.tracking = tracking;
        this.outgoing = outgoing;
        this.statistics = statistics;
        this.monitor = monitor;
        this.notice = notice;
        this.abandonSolving = abandonSolving;
        verifier = tracking.VerifyEvery == 0 ? null : new(tracking.VerifyEvery, notice, isTraced: monitor is not null);
        statistics.Verifier = verifier;
    }

    /// <summary>Starts the shard of batches that name none, so that it has a last report even if none comes.</summary>
    public void StartUnnamedShard() => Adopt(unnamed);

    public void Apply(EventBatch batch, CancellationToken stopped)
    {
        if (batch.Shard is not null || batch.Count > 0)
        {
            Shard owner = batch.Shard ?? unnamed;
            LiveShard shard = shards.GetValueOrDefault(owner) ?? Adopt(owner);
            if (batch.Count > 0)
            {
                shard.ArrivedAt = batch.ArrivedAt;
            }

            if (batch.Count > 0 || batch.Signal == ShardSignal.CaughtUp)
            {
                shard.IsMuted = batch.IsMuted;
            }

            // A position is true only at the end of its batch.
            ApplyEvents(batch, shard, batch.Position is null ? stopped : CancellationToken.None);
            shard.Position = batch.Position ?? shard.Position;
            Obey(batch.Signal, shard);
        }

        foreach (LiveShard shard in shards.Values)
        {
            if (shard.IsBarrierDue(tracking.CheckpointInterval))
            {
                outgoing.Put(new(Barrier: shard.MakeBarrier(BarrierKind.Periodic)));
            }
        }
    }

    /// <summary>Makes the last reports and checkpoints, and waits for verification.</summary>
    public void Finish(bool wasStopped)
    {
        GraphTracker? last = lastApplied;
        foreach (LiveShard shard in shards.Values.ToArray())
        {
            Close(shard, BarrierKind.Closing);
            foreach (GraphTracker graph in shard.Graphs)
            {
                graph.Export();
            }
        }

        verifier?.Finish(wasStopped ? null : last);
    }

    public void Dispose()
    {
        verifier?.Dispose();
        foreach (Shard shard in shards.Keys)
        {
            shard.MarkReleased();
        }
    }

    private void ApplyEvents(EventBatch batch, LiveShard shard, CancellationToken stopped)
    {
        long began = Stopwatch.GetTimestamp();
        GraphTracker? sole = tracking.GraphBy is null ? shard.Graphs[0] : null;
        for (int i = 0; i < batch.Count && !stopped.IsCancellationRequested; i++)
        {
            if (i + Lookahead.Distance < batch.Count)
            {
                sole?.Announce(batch[i + Lookahead.Distance]);
            }

            GraphTracker graph = sole ?? shard.Find(batch.GraphOf(i)) ?? StartGraph(shard, batch.GraphOf(i));
            var outcome = graph.Apply(batch[i]);
            statistics.Count(outcome);
            if (outcome != EventOutcome.SelfLoop)
            {
                lastApplied = graph;
                verifier?.AfterEvent(graph);
            }

            if (outcome == EventOutcome.Late && statistics.Late == 1)
            {
                notice($"warning: event {statistics.Events} is late: it has left the window, so it is only counted");
            }
        }

        if (batch.Count > 0)
        {
            lastApplied?.CheckSize();
            monitor?.OnBatchApplied(began);
        }
    }

    private void Obey(ShardSignal signal, LiveShard shard)
    {
        switch (signal)
        {
            case ShardSignal.CaughtUp:
                shard.ReportAll();
                break;
            case ShardSignal.Release:
                Close(shard, BarrierKind.Handover);
                AnnounceDeparture(shard);
                break;
            case ShardSignal.Abandon:
                Forget(shard);
                shard.Shard.MarkReleased();
                AnnounceDeparture(shard);
                break;
        }
    }

    private void Close(LiveShard shard, BarrierKind kind)
    {
        shard.ReportAll();
        outgoing.Put(new(Barrier: shard.MakeBarrier(kind)));
        Forget(shard);
    }

    private void AnnounceDeparture(LiveShard shard)
    {
        string?[] keys = [.. shard.Graphs.Select(graph => graph.Key)];
        Array.ForEach(keys, key => monitor?.Edges.Remove(key));
        monitor?.Checkpoints.Forget(shard.Shard.Name);
        outgoing.Put(new(Departed: keys));
    }

    private void Forget(LiveShard shard)
    {
        shards.Remove(shard.Shard);
        lastApplied = null;
    }

    private LiveShard Adopt(Shard owner)
    {
        var shard = shards[owner] = new LiveShard(owner);
        monitor?.Checkpoints.Expect(owner.Name);
        foreach (var (saved, engine) in owner.Restored)
        {
            AddGraph(shard, saved.Key, engine).Resume(saved);
        }

        statistics.HasResumed |= owner.Restored.Count > 0;
        owner.Restored.Clear();
        if (tracking.GraphBy is null && shard.Graphs.Count == 0)
        {
            AddGraph(shard, key: null, tracking.CreateEngine());
        }

        return shard;
    }

    private GraphTracker StartGraph(LiveShard shard, ReadOnlySpan<byte> key) =>
        shard.Graphs.Count < Limits.Graphs
            ? AddGraph(shard, Encoding.UTF8.GetString(key), tracking.CreateEngine())
            : throw new BadInputException(
                $"--graph-by has more than {Limits.Graphs} values, which is the limit. Name a coarser column.");

    private GraphTracker AddGraph(LiveShard shard, string? key, SnowballEngine engine)
    {
        byte[] utf8 = Encoding.UTF8.GetBytes(key ?? "");
        if (key is not null && shards.Values.FirstOrDefault(other => other.Find(utf8) is not null) is { } home)
        {
            throw GraphRegister.Clash(key, home.Shard.Name, shard.Shard.Name);
        }

        engine.RepackObserver = monitor?.Repacks;
        var graph = new GraphTracker(tracking, engine, Publish, abandonSolving)
        {
            Key = key,
            IsMuted = () => shard.IsMuted || shard.Shard.IsFenced,
        };
        shard.Add(graph);
        monitor?.Edges.Add(key, engine);
        return graph;

        void Publish(Report report) => outgoing.Put(new(report with { ArrivedAt = shard.ArrivedAt }));
    }
}
