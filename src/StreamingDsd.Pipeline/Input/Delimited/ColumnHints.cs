namespace StreamingDsd.Pipeline.Input.Delimited;

/// <summary>What the first rows suggest of columns that are not read. It is only ever told, never acted on.</summary>
internal static class ColumnHints
{
    /// <summary>Points to a column that seems to mark adds and deletes; or is null.</summary>
    public static string? OfOps(string[][] rows)
    {
        int column = rows.Select(row => Array.FindIndex(row, IsDelete)).FirstOrDefault(index => index >= 0, -1);
        string?[] others = [.. rows.Select(row => row.ElementAtOrDefault(column)).Where(cell => !IsDelete(cell))];
        return column >= 0 && others is not [] && others.All(cell => cell is null or "" or "+" or "add" or "insert")
            ? $"every row adds an edge; if column {column + 1} marks deletes, pass --op {column + 1}"
            : null;

        static bool IsDelete(string? cell) => cell is "-" or "delete" or "remove";
    }

    /// <summary>Points to the third column if it seems to be an end, as in <c>a knows b</c>; or is null.</summary>
    public static string? OfEnds(string[][] rows)
    {
        if (rows.Length < 2 || rows.Any(row => row.Length < 3) || SharedIds(rows, 0, 1).Any())
        {
            return null;
        }

        int source = IsSource(0, leftOut: 1) ? 1 : IsSource(1, leftOut: 0) ? 2 : 0;
        return source == 0
            ? null
            : $"columns {source} and 3 share ids, and 1 and 2 do not; if they are the ends, pass --source {source} " +
                "--target 3";

        // Numbers are shared by chance, as by users and their ratings.
        bool IsSource(int column, int leftOut) => SharedIds(rows, column, 2).Any(id => !HeaderFinder.IsValue(id)
            || (!HeaderFinder.IsValue(rows[1][leftOut]) && rows[1..].All(row => row[leftOut] == rows[1][leftOut])));
    }

    /// <summary>The values that stand in both columns, as the ids of a graph's two ends usually do.</summary>
    public static IEnumerable<string> SharedIds(string[][] rows, int one, int other) =>
        rows.Select(row => row.ElementAtOrDefault(one)).Intersect(rows.Select(row => row.ElementAtOrDefault(other)))
            .OfType<string>().Where(id => id != "");
}
