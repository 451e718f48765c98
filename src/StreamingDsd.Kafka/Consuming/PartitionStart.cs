namespace StreamingDsd.Kafka.Consuming;

/// <summary>Where to begin in a partition.</summary>
/// <param name="Partition">Its number.</param>
/// <param name="Offset">The first offset to read.</param>
/// <param name="ReportedUntil">Records before this offset only rebuild the window: their reports are out.</param>
/// <param name="End">Where the partition ended just now.</param>
internal readonly record struct PartitionStart(int Partition, long Offset, long ReportedUntil, long End);

/// <summary>What the brokers say of a partition: the offsets it retains, and the group's if it has one.</summary>
internal readonly record struct PartitionState(int Partition, long First, long End, long? Committed);
