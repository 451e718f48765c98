namespace StreamingDsd;

/// <summary>What a solver found, and what it proved.</summary>
public sealed class Solution
{
    internal Solution(double upperBound, IReadOnlyList<Subgraph> subgraphs) =>
        (UpperBound, Subgraphs) = (upperBound, subgraphs);

    /// <summary>No subgraph that the options allow is denser. An exact solver reaches it.</summary>
    public double UpperBound { get; }

    /// <summary>Disjoint subgraphs, densest first. Their ids are their ranks, from 1.</summary>
    public IReadOnlyList<Subgraph> Subgraphs { get; }
}
