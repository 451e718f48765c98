using System.Diagnostics;
using Confluent.Kafka;
using Confluent.Kafka.Admin;
using StreamingDsd.Pipeline;

namespace StreamingDsd.Kafka;

/// <summary>Asks the brokers about a topic, over another client's connections.</summary>
internal sealed class TopicInspector(Handle client, string topic) : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly IAdminClient admin = new DependentAdminClientBuilder(client).Build();

    /// <summary>The number of partitions. A topic just created is unknown for a moment, so it asks again.</summary>
    /// <exception cref="RunFailedException">No broker answers, or the topic is not to be had.</exception>
    public int Find(Func<Error, RunFailedException> explain, CancellationToken cancellation)
    {
        var waiting = Stopwatch.StartNew();
        while (true)
        {
            var (count, error) = Count(Patience);
            if (!error.IsError)
            {
                return count;
            }

            if (waiting.Elapsed > Patience || cancellation.WaitHandle.WaitOne(200))
            {
                throw explain(error);
            }
        }
    }

    /// <summary>Asks once for the number of partitions, which is 0 if there is an error.</summary>
    public (int Partitions, Error Error) Count(TimeSpan patience)
    {
        try
        {
            var found = admin.GetMetadata(topic, patience).Topics[0];
            return (found.Partitions.Count, found.Error);
        }
        catch (KafkaException unanswered)
        {
            return (0, unanswered.Error);
        }
    }

    /// <summary>The number of partitions, or 0 if the brokers do not say promptly.</summary>
    public int Recount() => Count(TimeSpan.FromSeconds(1)).Partitions;

    /// <summary>False also if the brokers do not say.</summary>
    public bool IsEmpty(int partitionCount)
    {
        int[] all = [.. Enumerable.Range(0, partitionCount)];
        try
        {
            return Task.WhenAll(Firsts(all), Ends(all)).GetAwaiter().GetResult() is [var firsts, var ends]
                && firsts.SequenceEqual(ends);
        }
        catch (KafkaException)
        {
            return false;
        }
    }

    /// <summary>The first offset that each partition retains.</summary>
    public Task<long[]> Firsts(int[] partitions) => Offsets(partitions, OffsetSpec.Earliest());

    /// <summary>Where each partition ends, or its first open transaction begins.</summary>
    public Task<long[]> Ends(int[] partitions) => Offsets(partitions, OffsetSpec.Latest());

    public void Dispose() => admin.Dispose();

    private async Task<long[]> Offsets(int[] partitions, OffsetSpec which)
    {
        var answer = await admin.ListOffsetsAsync(
            partitions.Select(partition =>
                new TopicPartitionOffsetSpec { TopicPartition = new(topic, partition), OffsetSpec = which }),
            new ListOffsetsOptions { IsolationLevel = IsolationLevel.ReadCommitted, RequestTimeout = Patience });
        var offsets = answer.ResultInfos.Select(info => info.TopicPartitionOffsetError)
            .ToDictionary(found => found.Partition.Value, found => found.Offset.Value);

        // When a partition's leader does not answer, librdkafka reports no error, and leaves the offset unset.
        return Array.ConvertAll(partitions, partition => offsets[partition] is >= 0 and long offset
            ? offset
            : throw new KafkaException(
                new Error(ErrorCode.Local_TimedOut, $"the leader of partition {partition} does not answer")));
    }
}
