using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace StreamingDsd.Pipeline.Input;

/// <summary>What a Kafka message carries beside its value. A line of a file has none of it.</summary>
internal readonly ref struct Envelope(ReadOnlySpan<byte> key, long? ticks)
{
    public ReadOnlySpan<byte> Key { get; } = key;

    public long? Ticks { get; } = ticks;
}

/// <summary>
/// Turns one record into one event, wherever the record came from. A format finds the fields; what they may hold is
/// the same for all formats and is decided here.
/// </summary>
internal abstract class RecordParser(InputOptions options)
{
    // So that no sum of weights can overflow: one absurd record must not stop a solver.
    private const double MaxWeight = 1e100;

    // Enough for a local time without its offset anywhere on Earth, and for a clock that is somewhat off.
    private const long ClockAllowance = TimeSpan.TicksPerDay;

    // The name is the key of each report's message, and cannot be cut.
    private const int MaxGraphBytes = 1024;

    private long latestPlausibleTicks;

    /// <summary>Adds the record's event to the batch.</summary>
    /// <returns>Null, or why the record is bad. Bad records can be common, so they are not exceptions.</returns>
    public abstract string? Parse(ReadOnlySpan<byte> record, EventBatch batch, in Envelope envelope = default);

    /// <summary>Checks the fields, of which missing ones are empty, and adds their event.</summary>
    protected string? Add(
        ReadOnlySpan<byte> source,
        ReadOnlySpan<byte> target,
        ReadOnlySpan<byte> time,
        ReadOnlySpan<byte> weight,
        ReadOnlySpan<byte> op,
        ReadOnlySpan<byte> graph,
        in Envelope envelope,
        EventBatch batch)
    {
        if (source.IsEmpty || target.IsEmpty)
        {
            return source.IsEmpty ? "the source is missing" : "the target is missing";
        }

        if (!Utf8.IsValid(source) || !Utf8.IsValid(target))
        {
            return "an id is not valid UTF-8; save the input as UTF-8";
        }

        graph = options.Graph is not null && options.GraphIsKey ? envelope.Key : graph;
        if (options.Graph is not null && CheckGraph(graph) is string badGraph)
        {
            return badGraph;
        }

        if (ReadTime(time, envelope.Ticks, out long ticks) is string badTime)
        {
            return badTime;
        }

        bool isDelete = false;
        if (!op.IsEmpty && ReadOp(op, out isDelete) is string badOp)
        {
            return badOp;
        }

        double amount = 1;
        if (options.UsesWeights && !isDelete && ReadWeight(weight, out amount) is string badWeight)
        {
            return badWeight;
        }

        if (options.KeepsWeights && !options.UsesWeights && (weight.IsEmpty || ReadWeight(weight, out amount) is { }))
        {
            amount = double.NaN;
        }

        batch.Add(new EdgeEvent(source, target) { Ticks = ticks, Weight = amount, IsDelete = isDelete }, graph);
        return null;
    }

    /// <summary>Null, or why the text is no weight.</summary>
    public static string? ReadWeight(ReadOnlySpan<byte> text, out double weight) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out weight)
        && weight is >= 0 and <= MaxWeight ? null
        : text.IsEmpty ? "the weight is missing, and the options need one"
        : $"the weight {SafeText.Quote(text)} is not a number from 0 to 1e100";

    private static string? ReadOp(ReadOnlySpan<byte> op, out bool isDelete)
    {
        isDelete = op is [(byte)'-']
            || Ascii.EqualsIgnoreCase(op, "delete"u8) || Ascii.EqualsIgnoreCase(op, "remove"u8);
        bool isAdd = op is [(byte)'+'] || Ascii.EqualsIgnoreCase(op, "add"u8) || Ascii.EqualsIgnoreCase(op, "insert"u8);
        return isAdd || isDelete
            ? null
            : $"the op {SafeText.Quote(op)} is none of +, add, insert, -, delete and remove";
    }

    private string? CheckGraph(ReadOnlySpan<byte> graph) =>
        graph.IsEmpty && options.GraphIsKey ? "the record has no Kafka key, and --graph-by @key needs one"
        : graph.IsEmpty ? $"{SafeText.Quote(options.Graph!)} is missing or empty, and --graph-by needs it"
        : graph.Length > MaxGraphBytes ? $"the graph's name is longer than {MaxGraphBytes} bytes"
        : Utf8.IsValid(graph) ? null
        : "the graph's name is not valid UTF-8";

    private string? ReadTime(ReadOnlySpan<byte> time, long? stamped, out long ticks)
    {
        // A timestamp does not stand in for a field that the user named: the two may be on different clocks.
        if (time.IsEmpty && stamped is not null && options.Time is null)
        {
            ticks = stamped.Value;
        }
        else if (time.IsEmpty && options.TimeUse != TimeUse.Required)
        {
            ticks = EdgeEvent.NoTime;
        }
        else if (!TimeParser.TryParse(time, out ticks))
        {
            return time.IsEmpty
                ? "the time is missing, and the options need one (--time says where it is)"
                : $"the time {SafeText.Quote(time)} is neither Unix seconds nor ISO 8601 (2024-05-06T07:08:09Z)";
        }

        if (ticks > latestPlausibleTicks)
        {
            latestPlausibleTicks = DateTime.UtcNow.Ticks + ClockAllowance;
        }

        return ticks <= latestPlausibleTicks
            ? null
            : time.IsEmpty ? "the message's timestamp is more than a day in the future"
            : $"the time {SafeText.Quote(time)} is more than a day in the future (numbers are read as Unix seconds)";
    }
}
