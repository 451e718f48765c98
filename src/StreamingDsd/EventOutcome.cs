namespace StreamingDsd;

/// <summary>What became of an event.</summary>
public enum EventOutcome
{
    /// <summary>It entered the window.</summary>
    Applied,

    /// <summary>Both ends are the same vertex. It changed nothing and does not count as an event.</summary>
    SelfLoop,

    /// <summary>Its time had already left the window. It counts as an event and changed nothing else.</summary>
    Late,
}
