using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using StreamingDsd.Pipeline;
using StreamingDsd.Pipeline.Output;
using StreamingDsd.Pipeline.Sources;

namespace StreamingDsd.Cli;

/// <summary>What the tool says on standard error: lines of text, or one JSON object a line.</summary>
internal static class Messages
{
    private const string Warning = "warning: ";

    public static bool AreJson { get; set; }

    public static string Format(string message) => $"dsd: {SafeText.Escape(message)}";

    public static void Write(string message) => Write(message, LevelOf(message));

    /// <summary>Says why the run has failed.</summary>
    public static void WriteError(string message) => Write(message, "error");

    /// <summary>The closing summary, after a notice if the input was read through and held no events.</summary>
    public static void Summarize(
        string inputName, RunStatistics statistics, BadRecords badRecords, TimeSpan elapsed, bool wasStopped)
    {
        if (statistics.Events == 0 && !wasStopped)
        {
            Write($"{inputName} holds no {(statistics.HasResumed ? "new events" : "events, so the result is empty")}");
        }

        string noun = statistics.Events == 1 ? "event" : "events";
        double rate = statistics.Events / elapsed.TotalSeconds;
        string summary = string.Create(
            CultureInfo.InvariantCulture,
            $"{(wasStopped ? "stopped after " : "")}{statistics.Events} {noun}, " +
            $"{statistics.SelfLoops} skipped (self-loops), {statistics.Late} late, {badRecords.Count} bad; " +
            $"{elapsed.TotalSeconds:F2} s, {rate:N0} events/s");
        Write(summary, "info", () => new JsonObject
        {
            ["events"] = statistics.Events,
            ["selfLoops"] = statistics.SelfLoops,
            ["late"] = statistics.Late,
            ["bad"] = badRecords.Count,
            ["seconds"] = elapsed.TotalSeconds,
            ["eventsPerSecond"] = Math.Round(rate),
            ["stopped"] = wasStopped,
        });
        if (statistics.Verification is { Checks: > 0 } tally)
        {
            Write($"verification: {tally}", tally.Failures > 0 ? "error" : "info", tally.ToJson);
        }
    }

    // A notice is one line of text, whose first words say how grave it is.
    private static string LevelOf(string message) =>
        message.StartsWith(Warning, StringComparison.OrdinalIgnoreCase) ? "warning"
        : message.StartsWith("verification failed", StringComparison.Ordinal) ? "error"
        : "info";

    private static void Write(string message, string level, Func<JsonObject>? figures = null) =>
        Console.Error.WriteLine(AreJson ? ToJson(message, level, figures?.Invoke() ?? []) : Format(message));

    private static string ToJson(string message, string level, JsonObject line)
    {
        line.Insert(0, "time", DateTime.UtcNow.ToString("O", CultureInfo.InvariantCulture));
        line.Insert(1, "level", level);
        line.Insert(2, "message", SafeText.Escape(level == "warning" ? message[Warning.Length..] : message));
        return line.ToJsonString(new JsonSerializerOptions { Encoder = ReportJson.Options.Encoder });
    }
}
