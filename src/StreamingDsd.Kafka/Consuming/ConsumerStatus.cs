using StreamingDsd.Pipeline.Monitoring;

namespace StreamingDsd.Kafka.Consuming;

/// <summary>How a consumer is doing.</summary>
/// <param name="IsStandingBy">It has no shard: it has not joined its group yet, or others have the work.</param>
/// <param name="IsRestoring">It is loading a checkpoint or rebuilding a window.</param>
/// <param name="Lag">The records of its partitions that have not been passed on.</param>
internal sealed record ConsumerStatus(bool IsStandingBy, bool IsRestoring, long Lag)
{
    public (RunState State, long Lag) ForMonitor() =>
        (IsRestoring ? RunState.Restoring : IsStandingBy ? RunState.Standby : RunState.Running, Lag);
}

/// <summary>What the source's thread last left for other threads to see. It stands still while a sink stalls.</summary>
internal sealed record ReadingProgress(bool IsRestoring, (int Partition, long Position, long End)[] Partitions)
{
    /// <param name="ends">Where each partition of the topic ends, as heard by a thread that never stalls.</param>
    public ConsumerStatus StatusGiven(long[] ends) => new(
        IsStandingBy: Partitions.Length == 0 && !IsRestoring,
        IsRestoring,
        Partitions.Sum(one => Math.Max(0, Math.Max(one.End, ends.ElementAtOrDefault(one.Partition)) - one.Position)));
}
