using System.CommandLine;
using System.Diagnostics;
using StreamingDsd.Cli.Options;
using StreamingDsd.Cli.Terminal;
using StreamingDsd.Pipeline;
using StreamingDsd.Pipeline.Input;
using StreamingDsd.Pipeline.Output;
using StreamingDsd.Pipeline.Sources;

namespace StreamingDsd.Cli;

/// <summary><c>dsd replay</c>: the top k over a recorded stream.</summary>
internal sealed class ReplayCommand : Command
{
    private readonly FileArgument file = new();
    private readonly TrackingFlags trackingFlags;
    private readonly InputFlags inputFlags;

    private readonly ValueOption output =
        new("--output", "jsonl|csv|table", "The format of the reports. [default: table on a terminal, else jsonl]");

    private readonly ValueOption speed = new("--speed", "X", "Pace the replay: event time passes X times as fast.");
    private readonly ValueOption rate = new("--rate", "N", "Pace the replay: N records a second.");

    private readonly Action<SnowballEngine>? tamper;

    /// <param name="tamper">See <see cref="Pipeline.Tracking.TrackingOptions.Tamper"/>.</param>
    public ReplayCommand(Action<SnowballEngine>? tamper = null)
        : base("replay", "Follow the densest groups of a recorded stream.")
    {
        this.tamper = tamper;
        Add(file);
        trackingFlags = new TrackingFlags(this);
        Array.ForEach<Option>([output, speed, rate], Add);
        inputFlags = new InputFlags(this);
        SetAction(Run);
    }

    private static IReportSink OpenSink(string format) => format switch
    {
        "jsonl" => new JsonLinesSink(StandardOutput.Open()),
        "csv" => new CsvSink(StandardOutput.OpenText()),
        _ => new TableSink(StandardOutput.OpenText()),
    };

    private int Run(ParseResult arguments)
    {
        long started = Stopwatch.GetTimestamp();
        string path = arguments.GetRequiredValue(file);
        string format = output.Choice(arguments) ?? (Console.IsOutputRedirected ? "jsonl" : "table");
        var tracking = trackingFlags.Read(arguments) with { Tamper = tamper };
        bool hasTimeWindow = tracking.Window.Duration is not null;
        bool needsTime = hasTimeWindow || tracking.Schedule.Period is not null || speed.Text(arguments) is not null;
        var inputOptions =
            inputFlags.Read(arguments, needsTime ? TimeUse.Required : TimeUse.Optional, tracking.UsesWeights);

        var view = LiveView.For(wantsTable: format == "table", isTyping: path == "-" && !Console.IsInputRedirected);
        Action<string> notice = view is null ? Messages.Write : view.Notice;
        var badRecords = inputFlags.ReadErrorPolicy(arguments, notice);
        using var input = InputFile.Open(path);
        var source = FileSource.Open(input, inputOptions, badRecords, notice, inTimeOrder: hasTimeWindow);

        var sink = view is { ShowsTable: true } ? view : OpenSink(format);
        var pipeline = new StreamPipeline(Pace(source, arguments), tracking, [sink], notice);
        using var stop = new StopSignal();
        bool readerLeft = false;
        try
        {
            using var showing = view?.Show(pipeline.Statistics);
            pipeline.Run(stop.Token);
        }
        catch (IOException error) when (StandardOutput.IsClosedPipe(error))
        {
            readerLeft = true;
        }

        bool wasStopped = readerLeft || stop.Token.IsCancellationRequested;
        Messages.Summarize(input, pipeline.Statistics, badRecords, Stopwatch.GetElapsedTime(started), wasStopped);
        return pipeline.Statistics.Verification is { Failures: > 0 } ? ExitCode.VerificationFailed : ExitCode.Done;
    }

    private IEventSource Pace(IEventSource source, ParseResult arguments) =>
        (speed.Read(arguments, "a number above 0", Quantities.Positive),
            rate.Read(arguments, "a number above 0", Quantities.Positive)) switch
        {
            (null, null) => source,
            (double times, null) => PacedSource.AtSpeed(source, times, TimeProvider.System),
            (null, double perSecond) => PacedSource.AtRate(source, perSecond, TimeProvider.System),
            _ => throw new BadInputException("--speed and --rate both set the pace. Pass only one."),
        };
}
