namespace StreamingDsd;

/// <summary>How far a solver has come. Stages may repeat.</summary>
/// <param name="Stage">What it is doing, in words for display.</param>
/// <param name="Share">How much of that stage is done, from 0 to 1.</param>
public readonly record struct SolveProgress(string Stage, double Share);
