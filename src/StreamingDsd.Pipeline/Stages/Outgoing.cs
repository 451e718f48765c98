using StreamingDsd.Pipeline.Reports;
using StreamingDsd.Pipeline.Shards;

namespace StreamingDsd.Pipeline.Stages;

/// <summary>What the engine hands to the output stage: a report or a barrier. One channel keeps their order.</summary>
internal readonly record struct Outgoing(Report? Report = null, ShardBarrier? Barrier = null);
