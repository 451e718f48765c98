using Confluent.Kafka;

namespace StreamingDsd.Kafka.Consuming;

/// <summary>What the brokers have lately said of the topic. One thread refreshes it, and any may read it.</summary>
internal sealed class TopicWatch
{
    // One question may fail merely because a partition is changing its leader.
    private const int FailuresOfAnOutage = 2;

    private int failedQuestions;
    private volatile int partitionCount;
    private volatile long[] ends = [];

    public int PartitionCount => partitionCount;

    /// <summary>How many partitions the topic had when this instance started.</summary>
    public int FirstPartitionCount { get; private set; }

    /// <summary>Where each partition ended a few seconds ago. Empty at first.</summary>
    public long[] Ends => ends;

    /// <summary>False while the leader of any partition does not say where it ends.</summary>
    public bool IsReachable => Volatile.Read(ref failedQuestions) < FailuresOfAnOutage;

    public void Begin(int partitions) => (FirstPartitionCount, partitionCount) = (partitions, partitions);

    /// <summary>Counts the partitions again, and asks for their ends without waiting for the answer.</summary>
    public void Refresh(TopicInspector inspector)
    {
        partitionCount = Math.Max(partitionCount, inspector.Recount());
        _ = RefreshEnds(inspector);
    }

    private async Task RefreshEnds(TopicInspector inspector)
    {
        try
        {
            ends = await inspector.Ends([.. Enumerable.Range(0, partitionCount)]);
            Volatile.Write(ref failedQuestions, 0);
        }
        catch (KafkaException)
        {
            Interlocked.Increment(ref failedQuestions);
        }
    }
}
