using System.Globalization;

namespace StreamingDsd;

/// <summary>
/// How much of a stream is remembered: the last so many events, a stretch of event time, or all of it.
/// </summary>
public sealed record Window
{
    /// <summary>The most events a window can hold at once.</summary>
    internal const int MaxEvents = 500_000_000;

    private Window(int? events, TimeSpan? duration) => (Events, Duration) = (events, duration);

    /// <summary>A window from which nothing expires.</summary>
    public static Window All { get; } = new(null, null);

    /// <summary>The size of a count window; otherwise null.</summary>
    public int? Events { get; }

    /// <summary>The length of a time window; otherwise null.</summary>
    public TimeSpan? Duration { get; }

    /// <summary>The last <paramref name="count"/> events, in arrival order.</summary>
    public static Window OfEvents(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MaxEvents);
        return new(count, null);
    }

    /// <summary>
    /// The events in (T − <paramref name="duration"/>, T], where T is the greatest event time so far.
    /// </summary>
    public static Window OfTime(TimeSpan duration)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(duration, TimeSpan.Zero);
        return new(null, duration);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Events is int events ? string.Create(CultureInfo.InvariantCulture, $"{events} events")
        : Duration is TimeSpan duration ? duration.ToString()
        : "all";
}
