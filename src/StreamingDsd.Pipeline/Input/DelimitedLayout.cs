using System.Globalization;
using System.Text;

namespace StreamingDsd.Pipeline.Input;

/// <summary>Works out the delimiter, the header and the columns of delimited text from its first records.</summary>
internal static class DelimitedLayout
{
    /// <summary>Null if the first record has fewer than two fields, and so says nothing about the layout.</summary>
    public static DelimitedParser? Detect(InputOptions options, List<byte[]> sample, Action<string> notice)
    {
        byte delimiter = ChooseDelimiter(sample[0]);
        var splitter = new FieldSplitter(delimiter);
        string[] first = splitter.ToStrings(sample[0]);
        if (first.Length < 2)
        {
            return null;
        }

        string[][] rest = [.. sample.Skip(1).Select(record => splitter.ToStrings(record))];
        bool hasHeader = options.HasHeader ?? HasHeader(options, first, rest, notice);
        var columns = Columns.Choose(options, hasHeader ? first : [], first.Length);
        WarnOfUnusedOps(columns, hasHeader ? rest : [first, .. rest], notice);

        // Splitting drops the empty cells at the end of a row, but later rows may fill them.
        int emptyCells = delimiter == FieldSplitter.Blanks
            ? 0
            : sample[0].Length - sample[0].AsSpan().TrimEnd(delimiter).Length;
        int width = Math.Max(first.Length + emptyCells, columns.Last + 1);
        return new DelimitedParser(splitter, columns, width, hasHeader ? sample[0] : [], options);
    }

    private static byte ChooseDelimiter(byte[] record)
    {
        string[] words = new FieldSplitter(FieldSplitter.Blanks).ToStrings(record);
        string unquoted = string.Concat(Encoding.UTF8.GetString(record).Split('"').Where((_, i) => i % 2 == 0)).Trim();
        int commas = unquoted.AsSpan().Count(','), semicolons = unquoted.AsSpan().Count(';');
        return (byte)(
            unquoted.Contains('\t') && !(unquoted.Contains(' ') && words.All(IsValue)) ? '\t'
            : semicolons > 0 && semicolons >= commas ? ';'
            : commas > 0 ? ','
            : unquoted.Contains('|') && (words.Length < 2 || words.Contains("|")) ? '|'
            : ' ');
    }

    private static bool HasHeader(InputOptions options, string[] first, string[][] rest, Action<string> notice)
    {
        if (options.GivenColumns.Any(column => !Columns.IsNumber(column, out _))
            || ColumnNames.FindEnds(first) is (not Columns.None, not Columns.None))
        {
            return true;
        }

        // Unknown names show as words above numbers that never come back as ids.
        string[][] rows = [.. rest.Where(row => row.Length >= first.Length && !row.SequenceEqual(first))];
        bool looksLikeHeader = !first.Any(IsValue)
            && !rows.Any(row => row.Take(2).Any(first.Contains))
            && (ColumnNames.FindTime(first) >= 2
                || (HoldsNumberedIds(0) && HoldsNumberedIds(1))
                || Enumerable.Range(0, first.Length).Count(HoldsValues) >= (first.Length == 2 ? 2 : 1));
        if (looksLikeHeader)
        {
            notice($"took {SafeText.Quote(string.Join(' ', first))} for a header; pass --header no if it is an edge");
        }

        return looksLikeHeader;

        bool HoldsValues(int column) =>
            first[column] != "" && rows.Length > 0 && rows.All(row => IsValue(row[column]));

        // Such as acct-17. It is a weaker sign, so it takes more rows.
        bool HoldsNumberedIds(int column) =>
            !HasDigit(first[column]) && rows.Length >= 3 && rows.All(row => HasDigit(row[column]));
    }

    private static bool HasDigit(string field) => field.AsSpan().ContainsAnyInRange('0', '9');

    private static bool IsValue(string field) =>
        HasDigit(field)
        && (double.TryParse(field, CultureInfo.InvariantCulture, out _)
            || TimeParser.TryParse(Encoding.UTF8.GetBytes(field), out _));

    private static void WarnOfUnusedOps(Columns columns, string[][] rows, Action<string> notice)
    {
        int column = rows.Select(row => Array.FindIndex(row, field => field is "+" or "-" or "delete" or "remove"))
            .FirstOrDefault(index => index >= 0, Columns.None);
        if (columns.Op == Columns.None && column != Columns.None)
        {
            notice($"every row adds an edge; if column {column + 1} marks deletes, pass --op {column + 1}");
        }
    }
}
