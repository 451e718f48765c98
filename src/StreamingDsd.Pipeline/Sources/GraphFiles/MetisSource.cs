using StreamingDsd.Pipeline.Input;

namespace StreamingDsd.Pipeline.Sources.GraphFiles;

/// <summary>A METIS file: a header, then a row of neighbours for each vertex. Each edge is one event.</summary>
internal sealed class MetisSource(LineReader lines, InputOptions options, BadRecords badRecords)
    : GraphFileSource("METIS", lines, options, badRecords)
{
    private MetisRows? rows;
    private MetisRows.EdgeHandler? onEdge;

    protected override string? Parse(ReadOnlySpan<byte> line)
    {
        if (rows is not null)
        {
            // A blank line is a vertex without neighbours.
            return Lines.IsComment(line) ? null : rows.Parse(line, onEdge ??= AddEdge);
        }

        rows = Lines.IsRecord(line) ? MetisRows.FromHeader(line) : null;
        return rows is { HasWeights: false } && Options.UsesWeights
            ? throw Broken("the options need weights, but this METIS file has none on its edges. Use --density edge.")
            : null;
    }

    protected override string? Finish() => rows?.Finish();

    private string? AddEdge(long low, long high, ReadOnlySpan<byte> weightText)
    {
        string? problem = ReadWeight(weightText, out double weight);
        if (problem is null)
        {
            Emit(low, high, weight);
        }

        return problem;
    }
}
