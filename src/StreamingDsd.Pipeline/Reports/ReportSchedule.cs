namespace StreamingDsd.Pipeline.Reports;

/// <summary>When reports are due. Exactly one of the three is set.</summary>
internal sealed record ReportSchedule
{
    private ReportSchedule()
    {
    }

    /// <summary>After each event that changes who is reported.</summary>
    public static ReportSchedule OnChange { get; } = new() { IsOnChange = true };

    public long? Events { get; private init; }

    public TimeSpan? Period { get; private init; }

    public bool IsOnChange { get; private init; }

    /// <summary>At each position that is a multiple of <paramref name="count"/>.</summary>
    public static ReportSchedule EveryEvents(long count) => new() { Events = count };

    /// <summary>After the last event of each period of event time, counted from the Unix epoch.</summary>
    public static ReportSchedule EveryPeriod(TimeSpan period) => new() { Period = period };
}
