namespace StreamingDsd.Benchmarks.Streams;

/// <summary>A stream in memory, and the settings it is followed with.</summary>
internal sealed record Workload(string Name, Recording Events, Window Window, int Top)
{
    public const int DefaultTop = 10;

    /// <summary>How many events fill the window, but at most half of them. Measuring starts after these.</summary>
    public int Filling { get; } = CountFilling(Events, Window);

    public SnowballEngine EngineAfter(int count)
    {
        var engine = new SnowballEngine(Top, Window);
        for (int index = 0; index < count; index++)
        {
            engine.Apply(Events[index]);
        }

        return engine;
    }

    public override string ToString() => $"{Name}, window {Window}, top {Top}";

    private static int CountFilling(Recording events, Window window)
    {
        int count = 0, most = Math.Min(window.Events ?? int.MaxValue, events.Count / 2);
        while (count < most && events[count].Ticks - events[0].Ticks < (window.Duration ?? TimeSpan.MaxValue).Ticks)
        {
            count++;
        }

        return count;
    }
}
