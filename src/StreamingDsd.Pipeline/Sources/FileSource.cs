using StreamingDsd.Pipeline.Input;
using StreamingDsd.Pipeline.Recordings;
using StreamingDsd.Pipeline.Sources.GraphFiles;

namespace StreamingDsd.Pipeline.Sources;

/// <summary>The events of a file or pipe in any format. The first read tells the format from the content.</summary>
internal sealed class FileSource(InputFile input, InputOptions options, BadRecords badRecords, Action<string> notice)
    : IEventSource
{
    private IEventSource? format;

    /// <summary>Whether the input is in the order of a live run, which must be kept. The first read tells.</summary>
    public bool IsRecording { get; private set; }

    /// <summary>Opens an input. <paramref name="inTimeOrder"/> sorts a file if need be, but never a pipe.</summary>
    public static IEventSource Open(
        InputFile input, InputOptions options, BadRecords badRecords, Action<string> notice, bool inTimeOrder) =>
        inTimeOrder && input.CanRewind
            ? new TimeOrderedSource(input, options, badRecords, notice)
            : new FileSource(input, options, badRecords, notice);

    public bool Read(EventBatch batch, CancellationToken cancellation) =>
        (format ??= Detect()).Read(batch, cancellation);

    private IEventSource Detect()
    {
        var lines = new LineReader(input);
        byte[] first = FirstRecord(lines);
        if (lines.Peek(1) is [var heading] && RecordingFormat.Opens(heading, input.Name))
        {
            IsRecording = true;
            return new TextSource(lines, options, badRecords, notice, RecordingFormat.Parser(options, first, notice));
        }

        IEventSource source = lines.Peek(1) is [var banner] && MatrixMarketSource.IsBanner(banner)
                ? new MatrixMarketSource(lines, options, badRecords)
            : GmlSource.Opens(first, lines) ? new GmlSource(lines, options, badRecords)
            : MetisDetector.IsMetis(first, lines, options, notice) ? new MetisSource(lines, options, badRecords)
            : new TextSource(lines, options, badRecords, notice);
        return source is TextSource || options.Graph is null
            ? source
            : throw new BadInputException($"{input.Name} holds one graph and has no columns. Leave --graph-by out.");
    }

    // Waits no longer than an edge list has to wait for its first event. The lines stay unread.
    private static byte[] FirstRecord(LineReader lines)
    {
        byte[]? first;
        do
        {
            first = lines.PeekFirst(line => Lines.IsRecord(Lines.WithoutByteOrderMark(line)));
        }
        while (first is null && lines.TryExtend());

        return Lines.WithoutByteOrderMark(first).ToArray();
    }
}
