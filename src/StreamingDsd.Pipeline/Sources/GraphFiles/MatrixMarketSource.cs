using System.Text;
using StreamingDsd.Pipeline.Input;

namespace StreamingDsd.Pipeline.Sources.GraphFiles;

/// <summary>
/// A Matrix Market file in coordinate form: each entry is an edge. The rows and columns of a matrix that is not square
/// are different things, so they become the vertices r1, r2, … and c1, c2, ….
/// </summary>
internal sealed class MatrixMarketSource(LineReader lines, InputOptions options, BadRecords badRecords)
    : GraphFileSource("Matrix Market", lines, options, badRecords)
{
    private (long Rows, long Columns, long Entries)? size;
    private long entries;

    // Some collections write the banner with one percent sign.
    public static bool IsBanner(ReadOnlySpan<byte> line) =>
        Lines.WithoutByteOrderMark(line) is [(byte)'%', .. var rest]
        && Ascii.EqualsIgnoreCase(new Words(rest.TrimStart((byte)'%')).Next(), "MatrixMarket"u8)
        && rest is not [(byte)' ', ..];

    protected override string? Parse(ReadOnlySpan<byte> line)
    {
        if (LineNumber == 1)
        {
            CheckBanner(Encoding.UTF8.GetString(line).ToLowerInvariant());
        }

        if (!Lines.IsRecord(line))
        {
            return null;
        }

        var words = new Words(line);
        long row = words.NextNumber(), column = words.NextNumber();
        if (size is not var (rows, columns, _))
        {
            size = words.NextNumber() is >= 0 and long declared && row >= 0 && column >= 0 && words.AtEnd
                ? (row, column, declared)
                : throw Broken($"{SafeText.Quote(line)} is not the numbers of rows, columns and entries. Correct it.");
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

    protected override string? Finish() =>
        size is not var (_, _, declared) ? "the file ends before its size line"
        : declared != entries ? $"the size line declares {declared} entries, but the file holds {entries}"
        : null;

    protected override ReadOnlySpan<byte> Name(long vertex, bool isSource, Span<byte> room)
    {
        if (size?.Rows == size?.Columns)
        {
            return base.Name(vertex, isSource, room);
        }

        room[0] = (byte)(isSource ? 'r' : 'c');
        return room[..(1 + base.Name(vertex, isSource, room[1..]).Length)];
    }

    private void CheckBanner(string banner)
    {
        if (banner.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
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
