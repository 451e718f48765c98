using System.Buffers.Text;
using StreamingDsd.Pipeline.Input;

namespace StreamingDsd.Pipeline.Sources.GraphFiles;

/// <summary>
/// The edges of a file that describes one graph, without times or deletes. A line may hold any number of edges, so
/// they wait in a queue for room in a batch. Sizes that the file declares are checked, and never allocated.
/// </summary>
internal abstract class GraphFileSource(string format, LineReader lines, InputOptions options, BadRecords badRecords)
    : IEventSource
{
    private const int LongestNumber = 21;

    private readonly Queue<(long Source, long Target, double Weight)> pending = new();
    private readonly byte[] sourceText = new byte[LongestNumber];
    private readonly byte[] targetText = new byte[LongestNumber];
    private BadInputException? failure;
    private bool isFinished;

    protected InputOptions Options => options;

    protected long LineNumber => lines.LineNumber;

    public bool Read(EventBatch batch, CancellationToken cancellation)
    {
        RefuseOptions();
        try
        {
            while (failure is null && !isFinished && pending.Count < EventBatch.Capacity)
            {
                cancellation.ThrowIfCancellationRequested();
                Advance();
            }
        }
        catch (BadInputException error)
        {
            failure = error;
        }

        while (!batch.IsFull && pending.TryDequeue(out var edge))
        {
            var source = Name(edge.Source, isSource: true, sourceText);
            batch.Add(new EdgeEvent(source, Name(edge.Target, isSource: false, targetText)) { Weight = edge.Weight });
        }

        batch.Progress = lines.Progress;
        return batch.Count > 0 || (failure is null ? false : throw failure);
    }

    /// <returns>Null, or why the line is a bad record.</returns>
    protected abstract string? Parse(ReadOnlySpan<byte> line);

    /// <returns>Null, or what is wrong with the file as a whole.</returns>
    protected abstract string? Finish();

    /// <summary>The id of a vertex that was emitted. It may be written into <paramref name="room"/>.</summary>
    protected virtual ReadOnlySpan<byte> Name(long vertex, bool isSource, Span<byte> room)
    {
        Utf8Formatter.TryFormat(vertex, room, out int length);
        return room[..length];
    }

    protected void Emit(long source, long target, double weight) => pending.Enqueue((source, target, weight));

    /// <summary>Reads a weight if the options need one.</summary>
    protected string? ReadWeight(ReadOnlySpan<byte> text, out double weight)
    {
        weight = 1;
        return options.UsesWeights ? RecordParser.ReadWeight(text, out weight) : null;
    }

    protected void Reject(long line, string? problem)
    {
        if (problem is not null)
        {
            badRecords.Add(lines.Place(line), problem);
        }
    }

    /// <summary>An error that leaves the rest of the file without meaning, so that it cannot be skipped.</summary>
    protected BadInputException Broken(string message) => new($"{lines.Place(LineNumber)}: {message}");

    private void Advance()
    {
        if (lines.TryReadLine(out var line))
        {
            Reject(LineNumber, line.Length <= LineReader.MaxLineBytes
                ? Parse(Lines.WithoutByteOrderMark(line))
                : throw Broken("the line is longer than 1 MiB. Convert the file to an edge list."));
        }
        else if (!lines.Fill())
        {
            isFinished = true;
            Reject(LineNumber, Finish());
        }
    }

    private void RefuseOptions()
    {
        if (options.TimeUse == TimeUse.Required)
        {
            throw new BadInputException(
                $"{lines.Input.Name}: the options need event times, but {format} has none. " +
                "Count in events, as in --window 100000.");
        }

        if ((options.Source ?? options.Target ?? options.Op) is not null)
        {
            throw new BadInputException(
                $"{lines.Input.Name} is {format}, which has no columns. Leave out --source, --target and --op.");
        }
    }
}
