namespace StreamingDsd.Pipeline.Input;

/// <summary>Chooses the parser for an input by looking at its first records.</summary>
internal static class FormatDetector
{
    /// <summary>Null if the first record settles nothing; the caller counts it as bad and asks again.</summary>
    public static RecordParser? Detect(InputOptions options, List<byte[]> sample, Action<string> notice)
    {
        var parser = Create(options, sample, notice);
        if (parser is null || options is not { TimeUse: TimeUse.Optional, Time: null } || Reads(parser, sample))
        {
            return parser;
        }

        // A column that was only presumed to hold times must not stop a run that needs none.
        var timeless = Create(options with { TimeUse = TimeUse.Ignored }, sample, _ => { });
        if (timeless is null || !Reads(timeless, sample))
        {
            return parser;
        }

        notice("the times are neither Unix seconds nor ISO 8601, so the reports have none");
        return timeless;
    }

    /// <summary>Refuses a line from the top of a format that would be misread as an edge list.</summary>
    public static void RefuseOtherFormats(ReadOnlySpan<byte> line)
    {
        string? format =
            line is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] || line.Contains((byte)0) ? "UTF-16 or binary data"
            : line.StartsWith("BZh"u8) && line.IndexOf("1AY&SY"u8) == 4 ? "bzip2"
            : line is [0x28, 0xB5, 0x2F, 0xFD, ..] ? "zstd"
            : line.StartsWith("%%MatrixMarket"u8) ? "Matrix Market with text before its banner"
            : line.StartsWith("% bip"u8) || line.StartsWith("%bip"u8) ? "a bipartite list whose sides share ids"
            : line.StartsWith("<?xml"u8) || line.StartsWith("<graphml"u8) ? "XML"
            : line.StartsWith("graph ["u8) || line.StartsWith("Creator \""u8) ? "GML with an unusual start"
            : line.StartsWith("*Vertices"u8) || line.StartsWith("*vertices"u8) ? "Pajek"
            : line is [(byte)'['] or [(byte)'[', (byte)'{' or (byte)'[' or (byte)'"', ..] ? "a JSON array"
            : null;
        if (format is not null)
        {
            throw new BadInputException(
                $"this looks like {format}, which dsd does not read. Convert it to a UTF-8 edge list or JSON Lines.");
        }
    }

    private static RecordParser? Create(InputOptions options, List<byte[]> sample, Action<string> notice) =>
        IsJson(sample[0]) ? new JsonParser(options, sample) : DelimitedLayout.Detect(options, sample, notice);

    // A brace alone does not tell: Windows writes GUIDs in braces.
    private static bool IsJson(ReadOnlySpan<byte> record) =>
        record.TrimStart(" \t"u8) is [(byte)'{', .. var rest]
        && rest.TrimStart(" \t"u8) is [] or [(byte)'"' or (byte)'}', ..];

    private static bool Reads(RecordParser parser, List<byte[]> sample)
    {
        var batch = new EventBatch();
        return sample.Any(record => parser.Parse(record, batch) is null && batch.Count > 0);
    }
}
