using StreamingDsd.Pipeline;

namespace StreamingDsd.Benchmarks.Streams;

/// <summary>A stream in memory, and the settings it is followed with.</summary>
internal sealed record Workload(string Name, Recording Events, Window Window, int Top)
{
    public const int DefaultTop = 10;

    /// <summary>How many events fill the window, but at most half of them. Measuring starts after these.</summary>
    public int Filling { get; } = CountFilling(Events, Window);

    /// <summary>Makes the generated stream of that name.</summary>
    public static Workload Load(string stream, Window window, int top)
    {
        Recording events = Generate(stream, window);
        return events.Count > 0
            ? new Workload(Path.GetFileName(stream), events, window, top)
            : throw new BadInputException($"{stream} has no events. Give a file with at least one edge.");
    }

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

    private static Recording Generate(string name, Window window) => window.Events is int size
        ? GeneratedStreams.Record(GeneratedStreams.Recipe(name, size))
        : throw new BadInputException(
            $"The {name} stream is sized by its window. Give --window a number of events.");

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
