using System.Runtime.ExceptionServices;
using StreamingDsd.Pipeline;
using StreamingDsd.Pipeline.Input;
using StreamingDsd.Pipeline.Shards;
using StreamingDsd.Pipeline.Sources;

namespace StreamingDsd.Kafka.Consuming;

/// <summary>
/// The events of a topic, for those shards that the consumer group gives this instance. A <see cref="GroupMember"/>
/// says which they are, a <see cref="TopicReader"/> fetches their records, and a <see cref="ShardFeed"/> for each makes
/// the batches. Changes of ownership travel down the pipeline in order with the events, so nothing is applied twice.
/// </summary>
internal sealed class KafkaSource : IEventSource, IDisposable
{
    private static readonly TimeSpan IdleWait = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ExpectantWait = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(3);

    private readonly ConsumeOptions options;
    private readonly ShardOpener shards;
    private readonly SideOutputs sides;
    private readonly Action<string> notice;
    private readonly StartingPoints startingPoints;
    private readonly TopicReader reader;
    private readonly GroupMember member;
    private readonly CancellationTokenSource closing = new();
    private readonly Lock reading = new();
    private readonly List<Lease> unopened = [];
    private readonly List<ShardFeed> feeds = [];
    private readonly Fencings fencings = new();

    // By partition, the last lease that was given up: its shard cannot be opened again until the engine lets go.
    private readonly Dictionary<int, Lease> former = [];
    private ExceptionDispatchInfo? failure;
    private int turn;
    private volatile ReadingProgress progress = new(IsRestoring: false, []);

    public KafkaSource(
        KafkaSettings settings,
        ConsumeOptions options,
        ValueParser parser,
        ShardOpener shards,
        SideOutputs sides,
        Action<string> notice)
    {
        (this.options, this.shards, this.sides, this.notice) = (options, shards, sides, notice);
        var connection = new Connection(settings, options, notice);
        startingPoints = new StartingPoints(options, notice);
        reader = new TopicReader(options.Topic, connection, parser, startingPoints);
        member = new GroupMember(options, connection, notice, closing.Token);
    }

    /// <summary>Any thread may ask.</summary>
    public ConsumerStatus Status => progress.StatusGiven(member);

    /// <summary>Unlike other sources, returns an empty batch when the topic is quiet, so that timers run.</summary>
    public bool Read(EventBatch batch, CancellationToken cancellation)
    {
        lock (reading)
        {
            failure?.Throw();
            member.ThrowIfFailed();
            try
            {
                return !cancellation.IsCancellationRequested && !closing.IsCancellationRequested && Fill(batch);
            }
            catch (Exception error)
            {
                // The events before the error go first.
                failure = ExceptionDispatchInfo.Capture(error);
                return true;
            }
        }
    }

    /// <summary>After a stop, cuts from the recording what was read but never applied.</summary>
    public void TrimRecording()
    {
        // If the source's thread is waiting for a broker, it has not been reading ahead.
        if (reading.TryEnter(TimeSpan.FromSeconds(1)))
        {
            var delivered = feeds.FirstOrDefault()?.Delivered;
            reading.Exit();
            if (delivered is not null)
            {
                sides.RewindRecording(delivered.RecordingLength);
            }
        }
    }

    /// <summary>Commits what has been delivered and leaves the group, but does not wait long for a broker.</summary>
    public void Dispose()
    {
        closing.Cancel();
        var readerClosed = Task.Run(() =>
        {
            lock (reading)
            {
                reader.Dispose();
            }
        });
        if (Task.WaitAll([member.Left, readerClosed], ClosingTime))
        {
            closing.Dispose();
        }
    }

    private bool Fill(EventBatch batch)
    {
        if (TryGiveUp(batch))
        {
            return true;
        }

        OpenGranted();
        feeds.ForEach(StartPartitions);
        if (options.UntilEnd && unopened.Count == 0 && feeds.Count > 0 && feeds.TrueForAll(feed => feed.IsFinished))
        {
            return false;
        }

        if (!TryFeed(batch))
        {
            reader.Poll(feeds.Exists(feed => feed.IsExpectant) ? ExpectantWait : IdleWait);
            TryFeed(batch);
        }
        else if (batch.IsFull)
        {
            reader.ReadAhead();
        }

        progress = new(feeds.Exists(feed => feed.IsRestoring), reader.Progress());
        batch.ArrivedAt = reader.ArrivedAt;
        return true;
    }

    // The shards take turns, so that a backlog in one does not starve the others.
    private bool TryFeed(EventBatch batch)
    {
        for (int tried = 0; tried < feeds.Count; tried++)
        {
            turn = (turn + 1) % feeds.Count;
            if (feeds[turn].TryFill(batch))
            {
                return true;
            }
        }

        return false;
    }

    private bool TryGiveUp(EventBatch batch)
    {
        if (feeds.Find(feed => feed.HasEnded) is not { } ended)
        {
            return false;
        }

        var (lease, shard) = (ended.Lease, ended.Shard);
        if (lease.State == LeaseState.Held)
        {
            OnFenced(shard);
        }

        feeds.Remove(ended);
        reader.Drop(ended.Partitions);
        former[lease.Partition] = lease;
        shard.Released.ContinueWith(_ => lease.Returned.TrySetResult(), TaskScheduler.Default);
        bool maySave = lease.State == LeaseState.Revoked && !shard.IsFenced && ended.Position is not null;
        (batch.Shard, batch.Position) = (shard, ended.Position?.ToStored());
        batch.Signal = maySave ? ShardSignal.Release : ShardSignal.Abandon;
        batch.IsMuted = ended.IsRebuilding;
        return true;
    }

    // Either this instance has been deposed and has not heard yet, or the claimant was. Only the group knows which.
    private void OnFenced(Shard shard)
    {
        if (fencings.IsOneTooMany(TimeSpan.FromMilliseconds(Environment.TickCount64), member.PartitionCount))
        {
            throw new RunFailedException(
                $"a process outside group {options.Group} keeps claiming the checkpoint of shard {shard.Name}. " +
                "Give each group a --checkpoint directory of its own.");
        }

        notice($"warning: another instance has claimed shard {shard.Name}; asking the group whose it is");
        member.Rejoin();
    }

    private void OpenGranted()
    {
        while (member.Granted.TryDequeue(out var granted))
        {
            feeds.ForEach(feed => feed.Renew(granted));
            unopened.AddRange(granted);
        }

        unopened.RemoveAll(TryOpen);
    }

    private bool TryOpen(Lease lease)
    {
        if (lease.State != LeaseState.Held)
        {
            lease.Returned.SetResult();
            return true;
        }

        if (feeds.Exists(feed => feed.Lease.Partition == lease.Partition)
            || former.GetValueOrDefault(lease.Partition) is { Returned.Task.IsCompleted: false })
        {
            return false;
        }

        string name = options.ShardPerPartition ? ShardNames.OfPartition(lease.Partition) : Shard.Whole;
        progress = progress with { IsRestoring = progress.IsRestoring || shards.HasCheckpoint(name) };
        var shard = shards.Open(name);
        feeds.Add(new ShardFeed(lease, shard, options, new PartitionMerge(options.Window, reader.AskEnds), sides));
        return true;
    }

    // Starts a new shard's partitions, or those that the topic has gained. It does not wait for the brokers' answer,
    // or one partition that is offline would hold up every shard.
    private void StartPartitions(ShardFeed feed)
    {
        int known = feed.Partitions.Count;
        int missing = (options.ShardPerPartition ? 1 : member.PartitionCount) - known;
        if (missing == 0 || (known > 0 && options.UntilEnd))
        {
            return;
        }

        long[]? restored = feed.Restored?.Offsets;
        int first = feed.Lease.Partition + known;
        var inquiry = feed.Inquiry ??=
            reader.Describe([.. Enumerable.Range(first, missing)], withCommitted: known == 0 && restored is null);
        if (!inquiry.IsCompleted)
        {
            return;
        }

        feed.Inquiry = null;
        if (reader.AnswerTo(inquiry) is { } states)
        {
            feed.Start(
                known > 0 ? StartingPoints.FromFirst(states)
                : restored is not null ? startingPoints.Resume(states, restored)
                : startingPoints.Begin(states, isNewPartition: first >= member.FirstPartitionCount));
            reader.Follow(feed.Partitions[known..]);
        }
    }
}
