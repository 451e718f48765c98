using StreamingDsd.Pipeline.Input;
using StreamingDsd.Pipeline.Input.Bytes;
using StreamingDsd.Pipeline.Input.Delimited;
using StreamingDsd.Pipeline.Input.Json;
using StreamingDsd.Pipeline.Recordings;
using StreamingDsd.Pipeline.Sources.Files.GraphFiles;
using StreamingDsd.Pipeline.Sources.Files.Tables;

namespace StreamingDsd.Pipeline.Sources.Files;

/// <summary>
/// Opens the reader for a file's format, which its content tells. On a pipe it waits no longer than an edge list has to
/// wait for its first event.
/// </summary>
internal static class FormatDetector
{
    private const int StrayLines = 3;

    public static IEventSource Open(Reading reading, CancellationToken cancellation)
    {
        var (input, options) = (reading.Input, reading.Options);
        var (content, shareRead) = input.Read();
        if (options.Format == InputFormat.Parquet || (options.Format is null && IsParquet(content.Head)))
        {
            return ParquetSource.Open(content.ToSeekable(), reading, cancellation);
        }

        var text = TextDecoder.Open(content, options.Encoding, input.Name, reading.Notice);
        var lines = new LineReader(text, input.Name) { ShareRead = shareRead };
        var preamble = new Preamble(lines, options.SkipLines ?? 0);
        if (input.CanReadAgain)
        {
            lines.ExtendForSample();
        }

        if (preamble.FirstComments is [var heading, ..] && RecordingFormat.Opens(heading, input.Name))
        {
            var parser = RecordingFormat.Parser(options, preamble.FirstRecord, reading.Notice);
            return new TextSource(lines, parser, reading.BadRecords) { IsRecording = true };
        }

        byte[]? banner = preamble.FirstComments.FirstOrDefault(comment => MatrixMarketSource.IsBanner(comment));
        var format = options.Format ?? (banner is null ? Detect(preamble, lines, reading) : InputFormat.MatrixMarket);
        return format switch
        {
            InputFormat.MatrixMarket => new MatrixMarketSource(banner, lines, reading),
            InputFormat.Metis => new MetisSource(lines, reading),
            InputFormat.Gml => new GmlSource(lines, reading),
            InputFormat.GraphMl => new GraphMlSource(lines, reading),
            InputFormat.Pajek => new PajekSource(lines, reading),
            InputFormat.Json => OpenJson(lines, reading, cancellation),
            _ => TextSource.OpenDelimited(preamble, lines, reading, cancellation),
        };
    }

    // The magic is followed by a page header, which no text starts like.
    private static bool IsParquet(ReadOnlySpan<byte> head) =>
        head.StartsWith("PAR1"u8) && head[4..] is [] or [0x15, ..];

    private static InputFormat Detect(Preamble preamble, LineReader lines, Reading reading)
    {
        byte[] first = preamble.FirstRecord;
        return first switch
        {
            [] => InputFormat.Delimited,
            _ when reading.Options.Delimiter is not null => InputFormat.Delimited,
            _ when GraphMlSource.Opens(first) => InputFormat.GraphMl,
            _ when PajekSource.Opens(first) => InputFormat.Pajek,
            _ when GmlSource.Opens(first, lines) => InputFormat.Gml,
            _ when IsJson(lines, reading.Options) => InputFormat.Json,
            _ when Konect.From(preamble) is null && MetisDetector.IsMetis(first, lines, reading) => InputFormat.Metis,
            _ => InputFormat.Delimited,
        };
    }

    private static bool IsJson(LineReader lines, InputOptions options)
    {
        var top = lines.Peek(StrayLines);
        return top.Exists(line => JsonDetector.OpensObject(line))
            || JsonDetector.ShapeOf(lines.Unread, top, options) is not null;
    }

    private static IEventSource OpenJson(LineReader lines, Reading reading, CancellationToken cancellation)
    {
        var top = lines.Peek(TextLayout.SampleSize);
        if (top is not [] && JsonDetector.ShapeOf(lines.Unread, top, reading.Options) is JsonShape shape)
        {
            return new JsonDocumentSource(shape, lines, reading, cancellation);
        }

        var layout = new JsonLayout(top.FindAll(line => Lines.IsRecord(line)));
        var parser = layout.CreateParser(Conventions.Settle(layout, reading, cancellation), reading.Tell);
        return new TextSource(lines, parser, reading.BadRecords);
    }
}
