using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace StreamingDsd.Pipeline.Input;

/// <summary>
/// Turns one record into one event, wherever the record came from. A format finds the fields; what they may hold is
/// the same for all formats and is decided here.
/// </summary>
internal abstract class RecordParser(InputOptions options)
{
    // Enough for a local time without its offset anywhere on Earth, and for a clock that is somewhat off.
    private const long ClockAllowance = TimeSpan.TicksPerDay;

    private long latestPlausibleTicks;

    /// <summary>Adds the record's event to the batch.</summary>
    /// <returns>Null, or why the record is bad. Bad records can be common, so they are not exceptions.</returns>
    public abstract string? Parse(ReadOnlySpan<byte> record, EventBatch batch);

    /// <summary>Checks the fields, of which missing ones are empty, and adds their event.</summary>
    protected string? Add(
        ReadOnlySpan<byte> source,
        ReadOnlySpan<byte> target,
        ReadOnlySpan<byte> time,
        ReadOnlySpan<byte> weight,
        ReadOnlySpan<byte> op,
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

        long ticks = EdgeEvent.NoTime;
        if ((!time.IsEmpty || options.TimeUse == TimeUse.Required) && ReadTime(time, out ticks) is string badTime)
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

        batch.Add(new EdgeEvent(source, target) { Ticks = ticks, Weight = amount, IsDelete = isDelete });
        return null;
    }

    /// <summary>Null, or why the text is no weight.</summary>
    public static string? ReadWeight(ReadOnlySpan<byte> text, out double weight) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out weight)
        && double.IsFinite(weight) && weight >= 0 ? null
        : text.IsEmpty ? "the weight is missing, and the options need one"
        : $"the weight {SafeText.Quote(text)} is not a finite number from 0";

    private static string? ReadOp(ReadOnlySpan<byte> op, out bool isDelete)
    {
        isDelete = op is [(byte)'-']
            || Ascii.EqualsIgnoreCase(op, "delete"u8) || Ascii.EqualsIgnoreCase(op, "remove"u8);
        bool isAdd = op is [(byte)'+'] || Ascii.EqualsIgnoreCase(op, "add"u8) || Ascii.EqualsIgnoreCase(op, "insert"u8);
        return isAdd || isDelete
            ? null
            : $"the op {SafeText.Quote(op)} is none of +, add, insert, -, delete and remove";
    }

    private string? ReadTime(ReadOnlySpan<byte> time, out long ticks)
    {
        if (!TimeParser.TryParse(time, out ticks))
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
            : $"the time {SafeText.Quote(time)} is more than a day in the future (numbers are read as Unix seconds)";
    }
}
