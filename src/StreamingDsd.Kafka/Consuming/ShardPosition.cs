namespace StreamingDsd.Kafka.Consuming;

/// <summary>Where a shard stands. Checkpoints store it as numbers, whose order must not change.</summary>
/// <param name="RecordingLength">The bytes of <c>--record</c> up to here; 0 without it.</param>
/// <param name="Offsets">The next offset of each of the shard's partitions, in the order of their numbers.</param>
internal sealed record ShardPosition(long RecordingLength, long[] Offsets)
{
    public static ShardPosition From(long[] stored) => new(stored[0], stored[1..]);

    public long[] ToStored() => [RecordingLength, .. Offsets];
}
