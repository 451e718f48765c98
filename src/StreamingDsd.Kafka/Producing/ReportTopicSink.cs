using System.Buffers;
using System.Text;
using StreamingDsd.Pipeline.Output;
using StreamingDsd.Pipeline.Reports;

namespace StreamingDsd.Kafka.Producing;

/// <summary>One message for each report, keyed by its graph.</summary>
/// <param name="writer">Shared with the dead letters, so that settling covers them too.</param>
/// <param name="topic">Where reports go; null if only dead letters are written.</param>
internal sealed class ReportTopicSink(TopicWriter writer, string? topic) : IReportSink
{
    // The one graph of a run without --graph-by needs a key too, to keep its reports in one partition and in order.
    private const string OnlyGraph = "dsd";

    private readonly ArrayBufferWriter<byte> buffer = new();

    public void Write(Report report)
    {
        if (topic is null)
        {
            return;
        }

        buffer.ResetWrittenCount();
        ReportJson.Write(report, buffer);
        byte[] key = Encoding.UTF8.GetBytes(report.Graph ?? OnlyGraph);
        byte[] value = ReportTruncation.Fit(buffer.WrittenMemory, writer.MaxRecordBytes - key.Length);
        writer.Send(topic, new() { Key = key, Value = value });
    }

    // The producer sends on its own, within linger.ms.
    public void Flush() => writer.ThrowIfFailed();

    public void Settle() => writer.Settle();
}
