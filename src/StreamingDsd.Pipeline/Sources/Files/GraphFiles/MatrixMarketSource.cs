using System.Text;
using StreamingDsd.Pipeline.Input.Bytes;

namespace StreamingDsd.Pipeline.Sources.Files.GraphFiles;

/// <summary>
/// A Matrix Market file in coordinate form: each entry is an edge. The rows and columns of a matrix that is not square
/// are different things, so it is bipartite.
/// </summary>
internal sealed class MatrixMarketSource(byte[]? banner, LineReader text, Reading reading)
    : GraphFileSource("Matrix Market", text, reading)
{
    private (long Rows, long Columns, long Entries)? size;
    private long entries;

    // Some collections write the banner with one percent sign.
    public static bool IsBanner(ReadOnlySpan<byte> line) =>
        line is [(byte)'%', .. var rest]
        && Ascii.EqualsIgnoreCase(new Words(rest.TrimStart((byte)'%')).Next(), "MatrixMarket"u8)
        && rest is not [(byte)' ', ..];

    protected override bool Advance() => ParseLine(Parse);

    protected override string? Finish() =>
        size is not var (_, _, declared) ? "the file ends before its size line"
        : declared != entries ? $"the size line declares {declared} entries, but the file holds {entries}"
        : null;

    private string? Parse(ReadOnlySpan<byte> line)
    {
        if (!Lines.IsRecord(line))
        {
            return null;
        }

        var words = new Words(line);
        long row = words.NextNumber(), column = words.NextNumber();
        if (size is not var (rows, columns, _))
        {
            CheckBanner();
            size = words.NextNumber() is >= 0 and long declared && row >= 0 && column >= 0 && words.AtEnd
                ? (row, column, declared)
                : throw Broken($"{SafeText.Quote(line)} is not the numbers of rows, columns and entries. Correct it.");
            CheckDeclared(row, column, declared);
            Sides = row != column || Options.IsBipartite ? new() : null;
            return null;
        }

        entries++;
        if (row < 1 || row > rows || column < 1 || column > columns)
        {
            return $"{SafeText.Quote(line)} is not a row from 1 to {rows} and a column from 1 to {columns}";
        }

        string? problem = ReadWeight(words.Next(), out double weight);
        if (problem is null)
        {
            Emit(row, column, weight);
        }

        return problem;
    }

    private void CheckBanner()
    {
        if (banner is null)
        {
            return;
        }

        if (Encoding.UTF8.GetString(banner).ToLowerInvariant().Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            is not [_, "matrix", "coordinate", string field, ..])
        {
            throw Broken("only Matrix Market's 'matrix coordinate' form is read. Save the matrix as a sparse one.");
        }

        if (Options.UsesWeights && field is "pattern" or "complex")
        {
            throw Broken($"the options need weights, but a {field} matrix has none. Use --density edge.");
        }
    }
}
