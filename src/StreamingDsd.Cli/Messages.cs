using System.Globalization;
using StreamingDsd.Pipeline;
using StreamingDsd.Pipeline.Sources;

namespace StreamingDsd.Cli;

/// <summary>What the tool says on standard error.</summary>
internal static class Messages
{
    public static string Format(string message) => $"dsd: {SafeText.Escape(message)}";

    public static void Write(string message) => Console.Error.WriteLine(Format(message));

    /// <summary>The closing summary, after a notice if the input was read through and held no events.</summary>
    public static void Summarize(
        string inputName, RunStatistics statistics, BadRecords badRecords, TimeSpan elapsed, bool wasStopped)
    {
        if (statistics.Events == 0 && !wasStopped)
        {
            Write($"{inputName} holds no {(statistics.HasResumed ? "new events" : "events, so the result is empty")}");
        }

        string noun = statistics.Events == 1 ? "event" : "events";
        Write(string.Create(
            CultureInfo.InvariantCulture,
            $"{(wasStopped ? "stopped after " : "")}{statistics.Events} {noun}, " +
            $"{statistics.SelfLoops} skipped (self-loops), {statistics.Late} late, {badRecords.Count} bad; " +
            $"{elapsed.TotalSeconds:F2} s, {statistics.Events / elapsed.TotalSeconds:N0} events/s"));
        if (statistics.Verification is { Checks: > 0 } tally)
        {
            Write($"verification: {tally}");
        }
    }
}
