using StreamingDsd.Pipeline.Reports;

namespace StreamingDsd.Pipeline;

/// <summary>What to follow in a graph, and when to report it.</summary>
internal sealed record TrackingOptions(int Top, Window Window, ReportSchedule Schedule, double MinDensity = 0);

/// <summary>One graph: applies its events to an engine and publishes the reports that fall due.</summary>
internal sealed class GraphTracker(TrackingOptions options, Action<Report> publish)
{
    private readonly SnowballEngine engine = new(options.Top, options.Window);
    private readonly long periodTicks = options.Schedule.Period?.Ticks ?? 0;
    private readonly bool reportsChanges = options.Schedule.IsOnChange;
    private long nextDuePosition = options.Schedule.Events ?? long.MaxValue;
    private long periodEndTicks;
    private long seenMembershipVersion;
    private Report? last;

    /// <inheritdoc cref="SnowballEngine.Announce"/>
    public void Announce(in EdgeEvent edge) => engine.Announce(edge);

    public EventOutcome Apply(in EdgeEvent edge)
    {
        if (periodTicks != 0 && edge.Ticks >= periodEndTicks && !edge.Source.SequenceEqual(edge.Target))
        {
            StartPeriod(edge.Ticks);
        }

        var outcome = engine.Apply(edge);
        if (engine.Position == nextDuePosition)
        {
            nextDuePosition += options.Schedule.Events.GetValueOrDefault();
            ReportNow();
        }
        else if (reportsChanges && MembersChanged())
        {
            ReportNow();
        }

        return outcome;
    }

    /// <summary>Publishes a report, unless this position has one already.</summary>
    public void ReportNow()
    {
        if (last?.Position != engine.Position)
        {
            var size = new WindowSize(engine.EventCount, engine.VertexCount, engine.EdgeCount);
            last = new Report(engine.Position, engine.Time, size, engine.MaxCore, ReadGroups());
            publish(last);
        }
    }

    // A period is reported before the first event of a later one, which may expire all that happened in it.
    private void StartPeriod(long ticks)
    {
        if (engine.Position > 0)
        {
            ReportNow();
        }

        long intoPeriod = (ticks - DateTime.UnixEpoch.Ticks) % periodTicks;
        periodEndTicks = ticks - intoPeriod + (intoPeriod < 0 ? 0 : periodTicks);
    }

    private bool MembersChanged()
    {
        // A group can cross the minimum density with the same members, which the version does not show.
        if (engine.MembershipVersion == seenMembershipVersion && options.MinDensity == 0)
        {
            return false;
        }

        seenMembershipVersion = engine.MembershipVersion;
        return Change.Between(last?.Subgraphs ?? [], ReadGroups()).Any();
    }

    private IReadOnlyList<Subgraph> ReadGroups() => options.MinDensity == 0
        ? engine.ReadTop()
        : [.. engine.ReadTop().Where(group => group.Density >= options.MinDensity)];
}
