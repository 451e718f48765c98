namespace StreamingDsd.Pipeline.Monitoring;

/// <summary>Notices a stage that has work in hand and has long made no progress. An idle one is healthy.</summary>
/// <remarks>
/// It counts its own looks instead of reading a clock, so a process that was suspended does not wake up unhealthy.
/// </remarks>
internal sealed class Watchdog(TimeSpan patience)
{
    public static readonly TimeSpan TimeBetweenLooks = TimeSpan.FromMilliseconds(500);

    private readonly Lock looking = new();
    private readonly List<Stage> stages = [];
    private volatile string? problem;

    /// <summary>Which stage is stuck, in words; null if none is.</summary>
    public string? Problem => problem;

    /// <summary>Adds a stage. Add them in the order of the data: a stuck one also holds up those before it.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="hint">The likely cause.</param>
    /// <param name="progress">A number that changes as the stage works; null while it has nothing to do.</param>
    public void Watch(string name, string hint, Func<long?> progress)
    {
        lock (looking)
        {
            stages.Add(new Stage(name, hint, progress));
        }
    }

    public void Look()
    {
        lock (looking)
        {
            stages.ForEach(stage => stage.Look());
            problem = stages.FindLast(stage => stage.StillFor >= patience)?.Describe();
        }
    }

    private sealed class Stage(string name, string hint, Func<long?> progress)
    {
        private long? seen;

        public TimeSpan StillFor { get; private set; }

        public void Look()
        {
            long? now = progress();
            StillFor = now is not null && now == seen ? StillFor + TimeBetweenLooks : TimeSpan.Zero;
            seen = now;
        }

        public string Describe() =>
            $"{name} has work but has made no progress for {StillFor.TotalSeconds:F0} s: {hint}";
    }
}
