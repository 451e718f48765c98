namespace StreamingDsd.Kafka;

/// <summary>Kafka did not do what was asked. The message has the cause and the remedy, and no secret.</summary>
internal sealed class KafkaFailureException(string message) : Exception(message);
