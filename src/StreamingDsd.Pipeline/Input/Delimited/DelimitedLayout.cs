using StreamingDsd.Pipeline.Input.Bytes;

namespace StreamingDsd.Pipeline.Input.Delimited;

/// <summary>The delimiter, the header and the first line of data, worked out from the top of delimited text.</summary>
internal sealed class DelimitedLayout : TextLayout
{
    private const int MostTitleRows = 20;

    private readonly InputOptions options;
    private readonly List<string> doubts = [];
    private readonly List<SampleRow> rows;
    private FieldSplitter splitter;
    private byte[] headerText = [];
    private int headerWidth;

    public DelimitedLayout(InputOptions options, Preamble preamble, List<SampleRow> sample)
    {
        (this.options, rows) = (options, sample);
        byte? given = options.Delimiter;
        if (rows is [{ Text: [(byte)'s', (byte)'e', (byte)'p', (byte)'=', < 128 and byte forExcel] }, ..])
        {
            given ??= forExcel;
            Pass(1);
        }

        splitter = new(given ?? (rows is [] ? FieldSplitter.Blanks : Delimiters.Choose([.. rows.Select(r => r.Text)])));
        if (Konect.From(preamble) is { } konect)
        {
            Header = konect.ColumnNames[..Math.Clamp(FirstWidth, 2, konect.ColumnNames.Length)];
        }
        else if (options.HasHeader != false && rows is not [])
        {
            FindHeader(preamble, given);
        }
    }

    /// <summary>The names of the columns; empty without a header.</summary>
    public string[] Header { get; private set; } = [];

    /// <summary>The number of the last line that is no data, or 0.</summary>
    public long LastHeadingLine { get; private set; }

    public override bool HasNames => Header is not [];

    /// <summary>Zero if no row of data has two fields, so that nothing is known of the columns.</summary>
    public int FirstWidth => rows.Select(row => splitter.Width(row.Text)).FirstOrDefault(width => width > 1);

    protected override IEnumerable<byte[]> Sample => rows.Select(row => row.Text);

    private bool HasDictionaries => rows is [var first, ..] && Delimiters.EndsInDictionary(first.Text);

    /// <summary>What was decided without being sure.</summary>
    public IEnumerable<string> Doubts(InputOptions settled) =>
        ChooseColumns(settled).Op == Columns.None && FindOps() is > 0 and int column
            ? [.. doubts, $"every row adds an edge; if column {column} marks deletes, pass --op {column}"]
            : doubts;

    public override string DescribeColumns(InputOptions options) => ChooseColumns(options).Describe(Header);

    public override RecordParser CreateParser(InputOptions options, Action<string>? notice = null)
    {
        var columns = ChooseColumns(options);
        int width = Math.Max(Math.Max(headerWidth, headerText is [] ? FirstWidth : 0), columns.Last + 1);
        return new DelimitedParser(
            splitter, columns, HasDictionaries ? int.MaxValue : width, headerText, new(options, notice));
    }

    private Columns ChooseColumns(InputOptions settled) => Columns.Choose(
        settled, Header, HasNames ? Header.Length : HasDictionaries ? 2 : Math.Max(2, FirstFields().Length));

    /// <summary>The number from 1 of a column that seems to mark adds and deletes; or 0.</summary>
    private int FindOps()
    {
        string[][] cells = [.. Sample.Select(row => splitter.ToStrings(row))];
        int column = cells.Select(row => Array.FindIndex(row, IsDelete)).FirstOrDefault(index => index >= 0, -1);
        string?[] others = [.. cells.Select(row => row.ElementAtOrDefault(column)).Where(cell => !IsDelete(cell))];
        return others is not [] && others.All(cell => cell is null or "" or "+" or "add" or "insert") ? column + 1 : 0;

        static bool IsDelete(string? cell) => cell is "-" or "delete" or "remove";
    }

    private string[] FirstFields() =>
        Sample.Select(row => splitter.ToStrings(row)).FirstOrDefault(fields => fields.Length > 1, []);

    private void FindHeader(Preamble preamble, byte? givenDelimiter)
    {
        // After --skip-lines or --header the user has said where the table starts.
        int reach = options.SkipLines is null && options.HasHeader is null ? MostTitleRows : 1;
        if (TakeNamedHeader(Math.Min(reach, rows.Count), givenDelimiter)
            || (options.HasHeader is null && (TakeCommentedHeader(preamble.LastComment) || TakeEarlierHeader())))
        {
            return;
        }

        string[][] cells = [.. Sample.Select(row => splitter.ToStrings(row))];
        int top = reach == 1 ? 0 : Math.Max(0, Array.FindIndex(cells, row => row.Length > 1));
        if (options.HasHeader == true || options.GivenNames.Any())
        {
            TakeHeader(top, splitter);
        }
        else if (HeaderFinder.LooksLikeNames(cells[top], cells.Skip(top + 1)))
        {
            doubts.Add($"took {SafeText.Quote(rows[top].Text)} for a header; pass --header no if it is an edge");
            TakeHeader(top, splitter);
        }
        else if (reach > 1 && HeaderFinder.IsTitle(cells[0], cells[1..]))
        {
            doubts.Add($"took {SafeText.Quote(rows[0].Text)} for a title; pass --header no if it is an edge");
            Pass(1);
        }
    }

    private bool TakeNamedHeader(int reach, byte? givenDelimiter)
    {
        // A long title can outvote a few rows, and a header typed by hand may differ from its rows.
        var chosen = splitter;
        return Take(_ => (chosen, chosen)) || Take(own => (own, own)) || Take(own => (own, chosen));

        bool Take(Func<FieldSplitter, (FieldSplitter ForHeader, FieldSplitter ForRows)> pick)
        {
            for (int at = 0; at < reach; at++)
            {
                var (forHeader, forRows) = pick(new(givenDelimiter ?? Delimiters.Guess(rows[at].Text)));
                string[] names = forHeader.ToStrings(rows[at].Text);
                if (HeaderFinder.IsNamed(names, options)
                    && HeaderFinder.Fits(names, [.. Sample.Skip(at + 1).Select(row => forRows.Width(row))]))
                {
                    splitter = forRows;
                    TakeHeader(at, forHeader);
                    return true;
                }
            }

            return false;
        }
    }

    private void TakeHeader(int at, FieldSplitter own)
    {
        (headerText, Header, headerWidth) = (rows[at].Text, own.ToStrings(rows[at].Text), own.Width(rows[at].Text));
        int filled = Header.Count(name => name != "");
        if (rows.Take(at).Any(row => own.ToStrings(row.Text).Count(cell => cell != "") == filled))
        {
            throw new BadInputException(
                $"line {rows[at].Line} looks like a header, but rows above it look like edges. " +
                $"Pass --skip-lines {rows[at].Line - 1} if they are a title, or --header no if all are edges.");
        }

        if (at > 0)
        {
            doubts.Add($"the header is on line {rows[at].Line}; what stands above it is taken for a title");
        }

        Pass(at + 1 < rows.Count && HeaderFinder.IsRule(rows[at + 1].Text) ? at + 2 : at + 1);
    }

    // NumPy and SNAP write the header as a comment, and a column of row numbers may be headed #.
    private bool TakeCommentedHeader(byte[] comment)
    {
        string[][] readings = [splitter.ToStrings(comment.AsSpan().TrimStart("#% \t"u8)), splitter.ToStrings(comment)];
        Header =
            Array.Find(readings, names => names.Length == FirstWidth && HeaderFinder.IsNamed(names, options)) ?? [];
        return Header is not [];
    }

    private bool TakeEarlierHeader()
    {
        if (options.EarlierHeader is [] || options.EarlierHeader.Length != FirstWidth
            || FirstFields().SequenceEqual(options.EarlierHeader))
        {
            return false;
        }

        Header = options.EarlierHeader;
        return true;
    }

    private void Pass(int count)
    {
        LastHeadingLine = rows[count - 1].LastLine;
        rows.RemoveRange(0, count);
    }
}
