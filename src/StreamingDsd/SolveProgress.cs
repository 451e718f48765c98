namespace StreamingDsd;

/// <summary>How far a solver has come. Stages may repeat.</summary>
public sealed class SolveProgress
{
    internal SolveProgress(string stage, double fraction) => (Stage, Fraction) = (stage, fraction);

    /// <summary>What it is doing, in words for display, which may change between versions.</summary>
    public string Stage { get; }

    /// <summary>How much of that stage is done, from 0 to 1.</summary>
    public double Fraction { get; }
}
