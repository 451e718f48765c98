using System.CommandLine;
using StreamingDsd.Pipeline.Input;
using StreamingDsd.Pipeline.Sources;

namespace StreamingDsd.Cli.Options;

/// <summary>The options of every command that reads edges.</summary>
internal sealed class InputFlags
{
    private readonly ValueOption source = Column("--source", "one end of the edge");
    private readonly ValueOption target = Column("--target", "the other end");
    private readonly ValueOption time = Column("--time", "the event time, in Unix seconds or ISO 8601");
    private readonly ValueOption weight = Column("--weight", "the weight, which only --density weight reads");
    private readonly ValueOption op = Column("--op", "+ to add an edge or - to delete it");

    private readonly ValueOption header =
        new("--header", "yes|no", "Whether the first row names the columns. [default: told from the content]");

    private readonly ValueOption onError;

    public InputFlags(Command command, string onErrorDefault = "fail")
    {
        onError = new("--on-error", "fail|skip", "What to do at a bad record.", onErrorDefault);
        Array.ForEach<Option>([source, target, time, weight, op, header, onError], command.Add);
    }

    public InputOptions Read(ParseResult arguments, TimeUse timeUse, bool usesWeights = false) => new()
    {
        Source = source.Text(arguments),
        Target = target.Text(arguments),
        Time = time.Text(arguments),
        Weight = weight.Text(arguments),
        Op = op.Text(arguments),
        HasHeader = header.Choice(arguments) is string answer ? answer == "yes" : null,
        UsesWeights = usesWeights,
        TimeUse = timeUse == TimeUse.Optional && time.Text(arguments) is not null ? TimeUse.Required : timeUse,
    };

    public BadRecords ReadErrorPolicy(ParseResult arguments, Action<string> notice) =>
        new(skip: onError.Choice(arguments) == "skip", notice);

    private static ValueOption Column(string name, string meaning) =>
        new(name, "COLUMN", $"The column (name or number from 1) or JSON field with {meaning}.");
}
