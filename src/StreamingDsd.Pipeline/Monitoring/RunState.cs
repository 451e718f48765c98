namespace StreamingDsd.Pipeline.Monitoring;

internal enum RunState
{
    Starting,

    /// <summary>It is loading a checkpoint or rebuilding a window.</summary>
    Restoring,

    /// <summary>Other members of its consumer group have all the work.</summary>
    Standby,

    Running,

    Finished,
}
