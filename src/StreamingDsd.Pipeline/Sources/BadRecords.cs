namespace StreamingDsd.Pipeline.Sources;

/// <summary>Applies <c>--on-error</c>: stops at a bad record, or counts it and warns of the first few.</summary>
internal sealed class BadRecords(bool skip, Action<string> notice)
{
    private const int MaxWarnings = 10;

    public long Count { get; private set; }

    public bool AreSkipped => skip;

    /// <summary>For a look ahead, which leaves what is wrong for the real pass to report.</summary>
    public static BadRecords Unheeded() => new(skip: true, _ => { });

    /// <exception cref="BadInputException">Bad records are not to be skipped.</exception>
    public void Add(string place, string cause)
    {
        if (!skip)
        {
            throw new BadInputException($"{place}: {cause}. Correct it, or pass --on-error skip.");
        }

        if (++Count <= MaxWarnings)
        {
            notice($"warning: {place}: skipped: {cause}");
        }
        else if (Count == MaxWarnings + 1)
        {
            notice("warning: further bad records are only counted");
        }
    }
}
