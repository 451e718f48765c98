namespace StreamingDsd.Pipeline.Input;

/// <summary>How much a command cares for event times.</summary>
internal enum TimeUse
{
    Ignored,

    /// <summary>Times are reported when the input clearly has them.</summary>
    Optional,

    Required,
}

/// <summary>What the user said about the input. A column is a name or a 1-based number; null means "find it".</summary>
internal sealed record InputOptions
{
    public string? Source { get; init; }

    public string? Target { get; init; }

    public string? Time { get; init; }

    public string? Weight { get; init; }

    public string? Op { get; init; }

    /// <summary>The column that names each event's graph, or <c>@key</c>; null if there is one graph.</summary>
    public string? Graph { get; init; }

    /// <summary>Whether delimited text starts with a header; null to tell from the content.</summary>
    public bool? HasHeader { get; init; }

    public TimeUse TimeUse { get; init; } = TimeUse.Optional;

    /// <summary>Whether every added edge needs a weight. If not, weights are not read, and each is 1.</summary>
    public bool UsesWeights { get; init; }

    /// <summary>Whether weights are passed on where the input has them. An event without one gets NaN.</summary>
    public bool KeepsWeights { get; init; }

    public bool ReadsWeights => UsesWeights || KeepsWeights;

    /// <summary>Whether the key of the Kafka message names the graph.</summary>
    public bool GraphIsKey => Graph == "@key";

    public string? GraphColumn => GraphIsKey ? null : Graph;

    public IEnumerable<string> GivenColumns => new[] { Source, Target, Time, Weight, Op, GraphColumn }.OfType<string>();
}
