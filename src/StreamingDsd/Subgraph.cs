using System.Collections.Immutable;

namespace StreamingDsd;

/// <summary>A dense group as it was when it was read. Later events do not change this object.</summary>
public sealed class Subgraph
{
    internal Subgraph(long id, double density, long edgeCount, ImmutableArray<string> members) =>
        (Id, Density, EdgeCount, Members) = (id, density, edgeCount, members);

    /// <summary>
    /// From an engine, it stays with the group while it evolves and is never given to another. From a solver, it is
    /// the rank.
    /// </summary>
    public long Id { get; }

    /// <summary>Edges per member, unless a solver was asked for another measure.</summary>
    public double Density { get; }

    /// <summary>How many members it has.</summary>
    public int VertexCount => Members.Length;

    /// <summary>How many edges join two members.</summary>
    public long EdgeCount { get; }

    /// <summary>The members' ids, sorted by Unicode code point.</summary>
    public ImmutableArray<string> Members { get; }
}
