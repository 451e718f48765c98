namespace StreamingDsd.Pipeline.Shards;

/// <summary>What a source wants done with a shard once a batch's events are applied.</summary>
internal enum ShardSignal
{
    None,

    /// <summary>There is no backlog: report every graph that has news.</summary>
    CaughtUp,

    /// <summary>Another process is to have it: make last reports, save it and let it go.</summary>
    Release,

    /// <summary>Another process may have it already: let it go unsaved.</summary>
    Abandon,
}
