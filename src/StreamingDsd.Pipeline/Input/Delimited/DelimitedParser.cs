namespace StreamingDsd.Pipeline.Input.Delimited;

/// <summary>Parses rows of delimited text.</summary>
/// <param name="splitter">Knows the delimiter.</param>
/// <param name="columns">Where the fields are.</param>
/// <param name="width">The most fields a row may have.</param>
/// <param name="header">The header, skipped wherever it stands since files get concatenated; or empty.</param>
/// <param name="events">Reads the fields.</param>
internal sealed class DelimitedParser(
    FieldSplitter splitter, Columns columns, int width, byte[] header, EventMaker events) : RecordParser(events)
{
    public override string? Parse(ReadOnlySpan<byte> record, EventBatch batch, in Envelope envelope = default)
    {
        if (!splitter.TrySplit(record, out var fields))
        {
            return splitter.Problem;
        }

        if (fields.Count == 0 || record.SequenceEqual(header))
        {
            return null;
        }

        // A surplus field usually means a delimiter inside a value, and then the others have shifted.
        return fields.Count > width
            ? $"there are {fields.Count} fields where the first row has {width}; quote values that hold the delimiter"
            : fields.Count == 1 && columns is { Source: 0, Target: 1 }
                ? $"the target is missing after {SafeText.Quote(fields[0])} " +
                    "(--delimiter sets what separates fields, --skip-lines passes a title)"
            : Events.Add(fields.Pick(columns), batch, envelope);
    }
}
