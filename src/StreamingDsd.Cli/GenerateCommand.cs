using System.CommandLine;
using System.Globalization;
using System.Numerics;
using StreamingDsd.Pipeline;
using StreamingDsd.Pipeline.Generation;

namespace StreamingDsd.Cli;

/// <summary><c>dsd generate</c>: writes a seeded synthetic stream with planted dense groups.</summary>
internal sealed class GenerateCommand : Command
{
    private const long MaxEvents = 1_000_000_000_000;
    private const int MaxVertices = 1_000_000_000;

    private static readonly StreamRecipe Defaults = new();

    private readonly Option<string> events =
        Text("--events", "N|endless", "How many events to write.", Defaults.Events);

    private readonly Option<string> vertices =
        Text("--vertices", "N", "How many vertices make the background traffic.", Defaults.Vertices);

    private readonly Option<string> shape =
        Text("--shape", "power-law|uniform", "How the background traffic is spread over them.", "power-law");

    private readonly Option<string> hub =
        Text("--hub", "SHARE", "The share of the background that joins vertex 0 to ever-new vertices.", 0);

    private readonly Option<string> lifetime =
        Text("--lifetime", "EVENTS", "Replace each background vertex by a new id after this many events.");

    private readonly Option<string> rings = Text(
        "--rings", "N", "How many rings to plant; if endless, in every 100000 events. [default: 3, if they fit]");

    private readonly Option<string> ringSize =
        Text("--ring-size", "N", "The mean number of members of a ring.", Defaults.RingSize);

    private readonly Option<string> gap =
        Text("--gap", "SECONDS", "The mean event time between two events.", Defaults.Gap.TotalSeconds);

    private readonly Option<string> idPrefix = Text("--prefix", "TEXT", "What comes before the number in every id.");
    private readonly Option<string> seed = Text("--seed", "N", "The same seed gives the same bytes.", Defaults.Seed);

    private readonly Option<string> outputFormat =
        Text("--output", "csv|jsonl|edges", "The format of the events.", "csv");

    private readonly Option<string> truthFile =
        Text("--truth", "FILE", "Write the planted rings there, as JSON Lines.");

    public GenerateCommand()
        : base("generate", "Write a seeded synthetic stream with planted dense groups.")
    {
        Option[] options =
            [events, vertices, shape, hub, lifetime, rings, ringSize, gap, idPrefix, seed, outputFormat, truthFile];
        Array.ForEach(options, Add);
        SetAction((arguments, stop) => Task.Run(() => Run(arguments, stop), CancellationToken.None));
    }

    private int Run(ParseResult arguments, CancellationToken stop)
    {
        GeneratedFormat format = Choice(
            arguments,
            outputFormat,
            ("csv", GeneratedFormat.Csv),
            ("jsonl", GeneratedFormat.Jsonl),
            ("edges", GeneratedFormat.Edges));
        string prefix = arguments.GetValue(idPrefix) ?? "";
        if (!GeneratedText.IsValidPrefix(prefix))
        {
            throw Refuse(idPrefix, "a letter followed by at most 31 letters, digits or any of _ . : -, such as acct-");
        }

        var text = new GeneratedText(ReadRecipe(arguments), format, prefix);
        using Stream? truth = arguments.GetValue(truthFile) is string path ? CreateTruthFile(path) : null;
        using Stream output = StandardOutput.Open();
        try
        {
            text.Write(output, truth, stop);
        }
        catch (IOException error) when (StandardOutput.IsClosedPipe(error))
        {
            // The reader has had enough, which is how an endless stream usually ends.
        }

        return ExitCode.Done;
    }

    private StreamRecipe ReadRecipe(ParseResult arguments)
    {
        var recipe = new StreamRecipe
        {
            Events = arguments.GetValue(events) == "endless"
                ? null
                : Number(arguments, events, 0, MaxEvents, ", or endless"),
            Vertices = Number(arguments, vertices, 2, MaxVertices),
            Shape = Choice(
                arguments, shape, ("power-law", BackgroundShape.PowerLaw), ("uniform", BackgroundShape.Uniform)),
            HubShare = Number(arguments, hub, 0.0, 1.0),
            Lifetime = arguments.GetValue(lifetime) is null ? null : Number(arguments, lifetime, 1, MaxEvents),
            Rings = arguments.GetValue(rings) is null ? null : Number(arguments, rings, 0, int.MaxValue),
            RingSize = Number(arguments, ringSize, StreamRecipe.MinRingSize, StreamRecipe.MaxRingSize),
            Gap = new TimeSpan((long)(Number(arguments, gap, 0m, 86_400m) * TimeSpan.TicksPerSecond)),
            Seed = Number(arguments, seed, 0UL, ulong.MaxValue),
        };
        return recipe.RingsPerPeriod <= recipe.RingsThatFit
            ? recipe
            : throw new BadInputException(
                $"--rings {recipe.Rings} is too many: a ring of about {recipe.RingSize} members needs " +
                $"{recipe.EventsPerRing} events, so {recipe.Period} events hold {recipe.RingsThatFit}. " +
                "Lower --rings or --ring-size, or give a greater number of --events.");
    }

    private static FileStream CreateTruthFile(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                $"--truth cannot be written: {error.Message} Name a file in a directory that you can write to.");
        }
    }

    private static Option<string> Text(string name, string valueName, string description, object? unset = null) =>
        new(name)
        {
            HelpName = valueName,
            Description = description,
            DefaultValueFactory = unset is null ? null : _ => Convert.ToString(unset, CultureInfo.InvariantCulture)!,
        };

    private static T Number<T>(ParseResult arguments, Option<string> option, T least, T most, string otherwise = "")
        where T : struct, INumber<T>
    {
        bool parsed = T.TryParse(arguments.GetValue(option), NumberStyles.Float, CultureInfo.InvariantCulture, out T n);
        string kind = least is double or decimal ? "number" : "whole number";
        return parsed && n >= least && n <= most
            ? n
            : throw Refuse(option, $"a {kind} from {least} to {most}{otherwise}");
    }

    private static T Choice<T>(ParseResult arguments, Option<string> option, params (string Name, T Value)[] choices)
    {
        int chosen = Array.FindIndex(choices, choice => choice.Name == arguments.GetValue(option));
        return chosen >= 0
            ? choices[chosen].Value
            : throw Refuse(option, $"one of {string.Join(", ", choices.Select(choice => choice.Name))}");
    }

    private static BadInputException Refuse(Option option, string expected) =>
        new($"{option.Name} must be {expected}.");
}
