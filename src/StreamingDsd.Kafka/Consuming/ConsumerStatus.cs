using StreamingDsd.Pipeline.Monitoring;

namespace StreamingDsd.Kafka.Consuming;

/// <summary>How a consumer is doing.</summary>
/// <param name="State">What it is busy with.</param>
/// <param name="Lag">The records of its partitions that have not been passed on, as far as it has heard.</param>
/// <param name="IsReachable">Whether the topic's brokers answer.</param>
internal sealed record ConsumerStatus(RunState State, long Lag, bool IsReachable)
{
    // No lag would read as "caught up". A backlog is worth telling even if it may have grown since.
    public InputStatus ForMonitor() =>
        new(State, Lag > 0 || (State == RunState.Running && IsReachable) ? Lag : null, IsReachable);
}

/// <summary>What the source's thread last left for other threads to see. It stands still while a sink stalls.</summary>
internal sealed record ReadingProgress(bool IsRestoring, (int Partition, long Position, long End)[] Partitions)
{
    /// <param name="member">What has been heard by a thread that never stalls.</param>
    public ConsumerStatus StatusGiven(GroupMember member)
    {
        var state = IsRestoring ? RunState.Restoring
            : Partitions.Length > 0 ? RunState.Running
            : member.IsStandingBy ? RunState.Standby
            : RunState.Starting;
        long lag = Partitions.Sum(one =>
            Math.Max(0, Math.Max(one.End, member.Ends.ElementAtOrDefault(one.Partition)) - one.Position));
        return new(state, lag, member.ReachesTopic);
    }
}
