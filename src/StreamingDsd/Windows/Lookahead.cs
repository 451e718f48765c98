using StreamingDsd.Collections;

namespace StreamingDsd.Windows;

/// <summary>
/// Loads into the cache what the next few arrivals and expiries will touch. It never changes a result.
/// </summary>
/// <remarks>
/// In a large window an event mostly waits for memory, along a chain of loads: a table slot or a pair, the two
/// vertices, their adjacency lists, and for an expiry some of their neighbours. Each call moves the coming events one
/// link along that chain.
/// </remarks>
internal sealed class Lookahead(VertexNames names, PairTable pairs, IGraphObserver observer)
{
    /// <summary>How many events before it is applied an arrival should be announced.</summary>
    public const int Distance = 3;

    // Fewer edges than this lie in the cache anyway.
    private const int FewestEdges = 12_000;

    private (int Source, int Target) hashes;
    private (int U, int V) arriving = (VertexNames.Absent, VertexNames.Absent);
    private (int U, int V) expiring = (VertexNames.Absent, VertexNames.Absent);
    private (int U, int V) expiringNext = (VertexNames.Absent, VertexNames.Absent);

    public bool IsWorthwhile => Prefetch.IsSupported && pairs.LiveCount >= FewestEdges;

    public void Announce(in EdgeEvent edge)
    {
        ExpectLists(arriving);
        arriving = (names.Guess(hashes.Source), names.Guess(hashes.Target));
        ExpectVertices(arriving);
        hashes = (names.Expect(edge.Source), names.Expect(edge.Target));
    }

    public void ExpectExpiries(ExpiryQueue queue)
    {
        if (expiringNext.U != VertexNames.Absent)
        {
            observer.ExpectRemoval(expiringNext.U, expiringNext.V);
        }

        expiringNext = expiring;
        ExpectLists(expiringNext);
        int pair = queue.Upcoming(2);
        expiring = pair != PairTable.Absent && pairs[pair] is { Occurrences: 1, IsLive: true } last
            ? (last.Low, last.High)
            : (VertexNames.Absent, VertexNames.Absent);
        ExpectVertices(expiring);
        pairs.Expect(queue.Upcoming(3));
    }

    private void ExpectVertices((int U, int V) ends)
    {
        if (ends.U != VertexNames.Absent || ends.V != VertexNames.Absent)
        {
            pairs.Expect(ends.U, ends.V);
            names.Expect(ends.U);
            names.Expect(ends.V);
            observer.ExpectVertices(ends.U, ends.V);
        }
    }

    private void ExpectLists((int U, int V) ends)
    {
        if (ends.U != VertexNames.Absent && ends.V != VertexNames.Absent)
        {
            observer.ExpectEdge(ends.U, ends.V);
        }
    }
}
