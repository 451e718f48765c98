using System.CommandLine;
using StreamingDsd.Pipeline;
using StreamingDsd.Pipeline.Reports;

namespace StreamingDsd.Cli.Options;

/// <summary>The options of every command that follows a stream.</summary>
internal sealed class TrackingFlags
{
    private readonly ValueOption top = new("--top", "K", "How many groups to follow.", "10");

    private readonly ValueOption window = new(
        "--window", "W", "A number of events, a duration of event time (90s, 15m, 6h, 7d), or all.", "100000");

    private readonly ValueOption every = new(
        "--every", "E", "When to report: a number of events, a duration of event time, or change.", "1000");

    private readonly ValueOption minDensity =
        new("--min-density", "D", "Leave groups with fewer edges per member out of the reports.");

    public TrackingFlags(Command command) => Array.ForEach<Option>([top, window, every, minDensity], command.Add);

    public TrackingOptions Read(ParseResult arguments) => new(
        (int)top.Read(
            arguments,
            $"a whole number from 1 to {SnowballEngine.MaxTop}",
            text => Quantities.Count(text, SnowballEngine.MaxTop))!,
        window.Read(
            arguments, $"a number of events from 1 to {Window.MaxEvents}, a duration such as 15m, or all", ToWindow)!,
        every.Read(arguments, "a number of events from 1, a duration such as 15m, or change", ToSchedule)!,
        minDensity.Read(arguments, "a number from 0, such as 2.5", Quantities.NotNegative) ?? 0);

    public static Window? ToWindow(string text) =>
        text == "all" ? Window.All
        : Quantities.Count(text, Window.MaxEvents) is long events ? Window.OfEvents((int)events)
        : Quantities.Duration(text) is TimeSpan duration ? Window.OfTime(duration)
        : null;

    private static ReportSchedule? ToSchedule(string text) =>
        text == "change" ? ReportSchedule.OnChange
        : Quantities.Count(text, long.MaxValue) is long events ? ReportSchedule.EveryEvents(events)
        : Quantities.Duration(text) is TimeSpan period ? ReportSchedule.EveryPeriod(period)
        : null;
}
