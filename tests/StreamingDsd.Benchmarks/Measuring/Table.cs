namespace StreamingDsd.Benchmarks.Measuring;

/// <summary>A Markdown table on standard output. Rows appear as they are measured.</summary>
internal sealed class Table
{
    private readonly TextWriter output = Console.Out;

    /// <summary>Prints the caption and the head. The first column holds names, the others numbers.</summary>
    public Table(string caption, params string[] columns)
    {
        output.WriteLine($"\n{caption}\n");
        Row(columns);
        Row([.. columns.Select((_, index) => index == 0 ? "---" : "---:")]);
    }

    public void Row(params object?[] cells) => output.WriteLine($"| {string.Join(" | ", cells.Select(Format))} |");

    private static string Format(object? cell) => cell switch
    {
        int or long or (double and >= 1000) => $"{cell:N0}",
        double => $"{cell:F2}",
        _ => $"{cell}".Replace("|", "\\|", StringComparison.Ordinal),
    };
}
