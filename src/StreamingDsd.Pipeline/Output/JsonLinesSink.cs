using System.Buffers;
using StreamingDsd.Pipeline.Reports;

namespace StreamingDsd.Pipeline.Output;

/// <summary>One JSON object a line. Only whole lines are written to the stream.</summary>
internal sealed class JsonLinesSink(Stream output) : IReportSink
{
    private const int FlushBytes = 64 * 1024;

    private readonly ArrayBufferWriter<byte> buffer = new(2 * FlushBytes);

    public void Write(Report report)
    {
        ReportJson.Write(report, buffer);
        buffer.Write("\n"u8);
        if (buffer.WrittenCount >= FlushBytes)
        {
            Flush();
        }
    }

    public void Flush()
    {
        output.Write(buffer.WrittenSpan);
        output.Flush();
        buffer.ResetWrittenCount();
    }
}
