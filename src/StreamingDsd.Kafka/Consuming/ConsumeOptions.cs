namespace StreamingDsd.Kafka.Consuming;

/// <summary>What to read, and how the instances of a group divide it.</summary>
internal sealed record ConsumeOptions(string Topic, string Group)
{
    /// <summary>Whether a group that has no offsets yet leaves out what the topic already holds.</summary>
    public bool FromLatest { get; init; }

    /// <summary>Whether a shard ends where its partitions ended when it was opened.</summary>
    public bool UntilEnd { get; init; }

    /// <summary>Whether each partition is a shard. If not, the whole topic is one, and goes with partition 0.</summary>
    public bool ShardPerPartition { get; init; }

    public bool HasCheckpoint { get; init; }

    public bool HasDeadLetters { get; init; }

    /// <summary>The length of a time window; null for other windows, in which nothing can be late.</summary>
    public TimeSpan? Window { get; init; }
}
