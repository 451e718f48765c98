using System.Text;
using StreamingDsd.Pipeline.Input;
using StreamingDsd.Pipeline.Input.Values;
using StreamingDsd.Pipeline.Reports;

namespace StreamingDsd.Pipeline.Sources.Files.Tables;

/// <summary>
/// Settles how a table writes its times and weights, before its first event is read. The first records usually show it.
/// If not, a file is searched to its end; and what is still open is asked, never assumed.
/// </summary>
internal static class Conventions
{
    /// <summary>Completes the options, and tells the user which columns are read.</summary>
    public static InputOptions Settle(ITableSample table, Reading reading, CancellationToken cancellation)
    {
        var options = reading.Options;
        if (options.Evidence is not null)
        {
            return options;
        }

        var evidence = new Evidence();
        reading.Named(() => Parse(table, options with { Evidence = evidence }));
        if (reading.Input.CanReadAgain && IsOpen(evidence, options))
        {
            Search(reading, evidence, cancellation);
        }

        options = options with
        {
            TimeSpelling = evidence.Settle(options.TimeSpelling, table.HasNames, out string? question),
            HasDecimalComma = options.HasDecimalComma ?? evidence.HasDecimalComma,
        };
        if (options is { HasDecimalComma: null, ReadsWeights: true } && evidence.OpenWeight is byte[] weight)
        {
            throw reading.Refusal(
                $"weights such as {SafeText.Quote(weight)} may have thousands or decimals: {WeightReader.AskForMark}.");
        }

        // A column that was only presumed to hold times must not stop a run that needs none.
        var timeless = options with { TimeUse = TimeUse.Ignored };
        if (options is { TimeUse: TimeUse.Optional, Time: null }
            && (question is not null || (Parse(table, options).Count == 0 && Parse(table, timeless).Count > 0)))
        {
            reading.Tell($"the reports have no times, because {question ?? "those of the first rows cannot be read"}");
            (options, question) = (timeless, null);
        }

        if (question is not null)
        {
            throw reading.Refusal($"{question}.");
        }

        string columns = table.DescribeColumns(options);
        if (columns != "")
        {
            reading.Tell($"columns: {columns}{Example(evidence, options)}");
        }

        return options;
    }

    private static EventBatch Parse(ITableSample table, InputOptions options)
    {
        var batch = new EventBatch();
        table.ParseSample(options, batch);
        return batch;
    }

    private static bool IsOpen(Evidence evidence, InputOptions options)
    {
        bool isOrderOpen = evidence is { HasDatesInOpenOrder: true, IsDayFirst: null }
            && options.TimeSpelling is { IsDayFirst: null, Pattern: null };
        bool isMarkOpen = evidence is { OpenWeight: not null, HasDecimalComma: null }
            && options.HasDecimalComma is null;
        return isOrderOpen || isMarkOpen;
    }

    private static void Search(Reading reading, Evidence evidence, CancellationToken cancellation)
    {
        var options = reading.Options with { Evidence = evidence };
        var source = new FileSource(reading.Input, options, BadRecords.Unheeded(), _ => { });
        var batch = new EventBatch();
        while (IsOpen(evidence, options) && source.Read(batch, cancellation))
        {
            batch.Clear();
        }
    }

    // One time spelled out shows the unit, the order and the zone at a glance.
    private static string Example(Evidence evidence, InputOptions options)
    {
        if (options.TimeUse == TimeUse.Ignored || evidence.FirstTimes is not [var first, ..]
            || new TimeReader(options.TimeSpelling).Read(first, out long ticks) is not null)
        {
            return "";
        }

        string? spelled = Report.Spell(EdgeEvent.ToTime(ticks));
        return Ascii.Equals(first, spelled) ? "" : $" ({SafeText.Quote(first)} is {spelled})";
    }
}
