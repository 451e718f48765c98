using StreamingDsd.Pipeline.Input;
using StreamingDsd.Pipeline.Sources.Files.Tables;

namespace StreamingDsd.Pipeline.Sources.Files;

/// <summary>The events of a file or pipe in any format. The first read tells the format from the content.</summary>
internal sealed class FileSource(InputFile input, InputOptions options, BadRecords badRecords, Action<string> notice)
    : IEventSource
{
    private IEventSource? format;

    /// <summary>Whether the input is in the order of a live run, which must be kept. The first read tells.</summary>
    public bool IsRecording => format is TextSource { IsRecording: true };

    /// <summary>The names of the columns, if it is delimited text that has them. The first read tells.</summary>
    public string[] Header => (format as TextSource)?.Header ?? [];

    public bool Read(EventBatch batch, CancellationToken cancellation)
    {
        format ??= FormatDetector.Open(new Reading(input, options, badRecords, notice), cancellation);
        return format.Read(batch, cancellation);
    }
}
