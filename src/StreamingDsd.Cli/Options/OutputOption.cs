using System.CommandLine;

namespace StreamingDsd.Cli.Options;

/// <summary><c>--output</c>, for reports and for solutions.</summary>
internal sealed class OutputOption
{
    private readonly ValueOption output = new(
        "--output",
        "jsonl|csv|table|graphml|dot",
        "The format of the result; graphml and dot hold the last groups with their edges. " +
        "[default: table on a terminal, else jsonl]");

    public OutputOption(Command command) => command.Add(output);

    public OutputFormat Read(ParseResult arguments) => output.Choice(arguments) switch
    {
        "jsonl" => OutputFormat.Jsonl,
        "csv" => OutputFormat.Csv,
        "table" => OutputFormat.Table,
        "graphml" => OutputFormat.GraphMl,
        "dot" => OutputFormat.Dot,
        _ => Console.IsOutputRedirected ? OutputFormat.Jsonl : OutputFormat.Table,
    };
}
