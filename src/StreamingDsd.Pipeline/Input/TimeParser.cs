using System.Globalization;
using System.Text;

namespace StreamingDsd.Pipeline.Input;

/// <summary>Reads Unix seconds and ISO 8601 as UTC ticks, whatever the machine's locale and time zone.</summary>
internal static class TimeParser
{
    private const int MaxIsoLength = 48;

    // Later than any date, yet safe to turn into ticks.
    private const long FarSeconds = 500_000_000_000;

    /// <summary>A number too great to be a date gives ticks beyond <see cref="DateTime.MaxValue"/>.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out long ticks) =>
        text is [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _, ..]
            ? TryParseIso(text, out ticks)
            : TryParseSeconds(text, out ticks);

    private static bool TryParseSeconds(ReadOnlySpan<byte> text, out long ticks)
    {
        bool isNegative = text is [(byte)'-', ..];
        int firstDigit = isNegative ? 1 : 0, at = firstDigit;
        long seconds = 0;
        for (; at < text.Length && char.IsAsciiDigit((char)text[at]); at++)
        {
            seconds = Math.Min((seconds * 10) + (text[at] - '0'), FarSeconds);
        }

        bool hasDigits = at > firstDigit;
        long offset = seconds * TimeSpan.TicksPerSecond;
        if (at < text.Length && text[at] == '.')
        {
            long unit = TimeSpan.TicksPerSecond;
            for (at++; at < text.Length && char.IsAsciiDigit((char)text[at]); at++)
            {
                unit /= 10;
                offset += unit * (text[at] - '0');
            }
        }

        ticks = DateTime.UnixEpoch.Ticks + (isNegative ? -offset : offset);
        return hasDigits && at == text.Length && ticks >= 0;
    }

    private static bool TryParseIso(ReadOnlySpan<byte> text, out long ticks)
    {
        Span<char> chars = stackalloc char[MaxIsoLength];
        DateTimeOffset time = default;
        bool isTime = Encoding.UTF8.TryGetChars(text, chars, out int length) && DateTimeOffset.TryParse(
            chars[..length], CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out time);
        ticks = time.UtcTicks;
        return isTime;
    }
}
