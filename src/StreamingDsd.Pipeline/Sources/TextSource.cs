using StreamingDsd.Pipeline.Input;

namespace StreamingDsd.Pipeline.Sources;

/// <summary>The events of a file or pipe that has one record a line, in the order of the lines.</summary>
internal sealed class TextSource(
    LineReader lines, InputOptions options, BadRecords badRecords, Action<string> notice, RecordParser? parser = null)
    : IEventSource
{
    private const int SampleLines = 50;

    private BadInputException? failure;

    private string Place => lines.Place(lines.LineNumber);

    public bool Read(EventBatch batch, CancellationToken cancellation)
    {
        while (failure is null)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                ParseBufferedLines(batch);
            }
            catch (BadInputException error)
            {
                failure = error;
            }

            if (batch.Count > 0)
            {
                batch.Progress = lines.Progress;
                return true;
            }

            if (failure is null && !lines.Fill())
            {
                return false;
            }
        }

        throw failure;
    }

    private void ParseBufferedLines(EventBatch batch)
    {
        while (!batch.IsFull && lines.TryReadLine(out var whole))
        {
            var line = Lines.WithoutByteOrderMark(whole);
            string? problem =
                whole.Length > LineReader.MaxLineBytes ? "the line is longer than 1 MiB"
                : parser is null ? ParseLeadingLine(line, batch)
                : Lines.IsRecord(line) ? parser.Parse(line, batch)
                : null;
            if (problem is not null)
            {
                badRecords.Add(Place, problem);
            }
        }
    }

    private string? ParseLeadingLine(ReadOnlySpan<byte> line, EventBatch batch)
    {
        try
        {
            FormatDetector.RefuseOtherFormats(line);
            if (!Lines.IsRecord(line) || !line.ContainsAnyExcept(",; \t"u8))
            {
                return null;
            }

            List<byte[]> sample = [line.ToArray(), .. lines.Peek(SampleLines).Where(next => Lines.IsRecord(next))];
            parser = FormatDetector.Detect(options, sample, message => notice($"{lines.Input.Name}: {message}"));
        }
        catch (BadInputException error)
        {
            throw new BadInputException($"{Place}: {error.Message}");
        }

        return parser is null
            ? $"{SafeText.Quote(line)} is not two ids separated by spaces, a tab or a comma"
            : parser.Parse(line, batch);
    }
}
