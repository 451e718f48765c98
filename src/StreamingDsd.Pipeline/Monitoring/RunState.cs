namespace StreamingDsd.Pipeline.Monitoring;

internal enum RunState
{
    Starting,

    /// <summary>It is loading a checkpoint or rebuilding a window.</summary>
    Restoring,

    /// <summary>It has not joined its consumer group yet, or others have all the work.</summary>
    Standby,

    Running,

    Finished,
}
