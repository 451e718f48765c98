using System.Globalization;

namespace StreamingDsd.Cli.Options;

/// <summary>Parses the numbers and durations of options. Each method gives null for what it does not accept.</summary>
internal static class Quantities
{
    private const int MaxDays = 365_000;

    public static long? Count(string text, long most) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long n) && n >= 1 && n <= most
            ? n
            : null;

    public static long? CountOrZero(string text) => text == "0" ? 0 : Count(text, long.MaxValue);

    public static double? NotNegative(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double n)
        && double.IsFinite(n) && n >= 0
            ? n
            : null;

    public static double? Positive(string text) => NotNegative(text) is > 0 and double n ? n : null;

    /// <summary>Units are lower case only, since <c>1M</c> could as well mean a million or a month.</summary>
    public static TimeSpan? Duration(string text)
    {
        var (amount, unit) = text switch
        {
            [.. var n, 'm', 's'] => (n, TimeSpan.TicksPerMillisecond),
            [.. var n, 's'] => (n, TimeSpan.TicksPerSecond),
            [.. var n, 'm'] => (n, TimeSpan.TicksPerMinute),
            [.. var n, 'h'] => (n, TimeSpan.TicksPerHour),
            [.. var n, 'd'] => (n, TimeSpan.TicksPerDay),
            _ => ("", 0),
        };
        return Positive(amount) * unit is >= 1 and <= MaxDays * (double)TimeSpan.TicksPerDay and double ticks
            ? new TimeSpan((long)Math.Round(ticks))
            : null;
    }
}
