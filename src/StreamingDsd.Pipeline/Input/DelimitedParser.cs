namespace StreamingDsd.Pipeline.Input;

/// <summary>Parses rows of delimited text.</summary>
/// <param name="splitter">Knows the delimiter.</param>
/// <param name="columns">Where the fields are.</param>
/// <param name="width">The most fields a row may have.</param>
/// <param name="header">The header, skipped wherever it stands since files get concatenated; or empty.</param>
/// <param name="options">Whether each row needs a time and a weight.</param>
internal sealed class DelimitedParser(
    FieldSplitter splitter, Columns columns, int width, byte[] header, InputOptions options) : RecordParser(options)
{
    public override string? Parse(ReadOnlySpan<byte> record, EventBatch batch, in Envelope envelope = default)
    {
        if (!splitter.TrySplit(record, out var fields))
        {
            return FieldSplitter.BadQuotes;
        }

        if (fields.Count == 0 || record.SequenceEqual(header))
        {
            return null;
        }

        // A surplus field usually means a delimiter inside a value, and then the others have shifted.
        return fields.Count > width
            ? $"there are {fields.Count} fields where the first row has {width}; quote values that hold the delimiter"
            : Add(
                fields[columns.Source],
                fields[columns.Target],
                fields[columns.Time],
                fields[columns.Weight],
                fields[columns.Op],
                fields[columns.Graph],
                envelope,
                batch);
    }
}
