using Confluent.Kafka;

namespace StreamingDsd.Kafka.Consuming;

/// <summary>A record that is no event, and why.</summary>
internal sealed record Reject(ConsumeResult<byte[], byte[]> Record, string Cause)
{
    // With a rough allowance for the objects around key and value.
    public int Bytes => 512 + (Record.Message.Key?.Length ?? 0) + (Record.Message.Value?.Length ?? 0);
}
