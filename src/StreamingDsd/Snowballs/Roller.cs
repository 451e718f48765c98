using System.Runtime.CompilerServices;
using StreamingDsd.Collections;
using StreamingDsd.Cores;

namespace StreamingDsd.Snowballs;

/// <summary>The two local moves that make one snowball denser: shedding members and absorbing outsiders.</summary>
/// <remarks>
/// A vertex with fewer links into a snowball than its density dilutes it, and one with more enriches it (Nasir et
/// al., Lemma 4.1). Both moves go in rounds: every candidate is judged against the same density, then all that
/// qualify move. So the outcome does not depend on the order of any list.
/// </remarks>
internal sealed class Roller(CoreGraph cores, Partition partition)
{
    // Looking at every member is paid for by changes to the snowball, at this many members a change.
    private const int MembersSweptPerChange = 16;

    // A vertex is taken from a weaker snowball unless that loses this many times the density that the stronger gains.
    // Near 1 the sum of densities is greatest, but groups stay in halves; with no bound, the second group is worn
    // away for next to nothing.
    private const double LossForgivenPerGain = 4;

    // What it costs to look up one edge, beyond the scan. A hub's links are counted from the snowball's side.
    private const int ArcsPerLookup = 4;

    private readonly OrientedGraph graph = cores.Graph;
    private readonly Ownership ownership = partition.Ownership;
    private readonly VertexSet judged = new();
    private readonly List<int> movers = [];

    /// <summary>Notes that an outsider has a new link into the snowball.</summary>
    public void Court(Snowball snowball, int outsider)
    {
        snowball.Suitors.Add(outsider);
        partition.Disturb(snowball);
    }

    /// <summary>
    /// Whether the vertex is free or in a weaker snowball, and in a core deep enough to have the links.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayJoin(Snowball snowball, int vertex) =>
        !(cores.CoreOf(vertex) < snowball.Density)
        && (partition.OwnerOf(vertex) is not { } owner || owner.Rank > snowball.Rank);

    /// <summary>Sheds one round of members, and says whether there were any.</summary>
    public bool Shed(Snowball snowball)
    {
        int needed = snowball.Density.Ceiling;
        List<int> candidates = IsSweepDue(snowball, needed) ? snowball.Members : snowball.Loosened;
        movers.Clear();
        foreach (int vertex in candidates)
        {
            if (ownership.InnerDegree(vertex) < needed && ownership.SlotOf(vertex) == snowball.Slot)
            {
                movers.Add(vertex);
            }
        }

        snowball.Loosened.Clear();
        foreach (int vertex in movers)
        {
            partition.Move(vertex, null);
        }

        return movers.Count > 0;
    }

    /// <summary>Absorbs one round of suitors, and says whether any had enough links.</summary>
    public bool Absorb(Snowball snowball)
    {
        if (snowball.Suitors.Count == 0)
        {
            return false;
        }

        movers.Clear();
        foreach (int suitor in snowball.Suitors)
        {
            if (MayJoin(snowball, suitor) && judged.Add(suitor) && IsWorthAbsorbing(suitor, snowball))
            {
                movers.Add(suitor);
            }
        }

        judged.Clear();
        snowball.Suitors.Clear();
        foreach (int vertex in movers)
        {
            partition.Move(vertex, snowball);
        }

        CourtNeighbours(snowball, movers.AsSpan());
        return movers.Count > 0;
    }

    private void CourtNeighbours(Snowball snowball, ReadOnlySpan<int> newMembers)
    {
        foreach (int member in newMembers)
        {
            foreach ((int neighbour, _) in graph.Arcs(member))
            {
                if (MayJoin(snowball, neighbour) && judged.Add(neighbour))
                {
                    snowball.Suitors.Add(neighbour);
                }
            }
        }

        judged.Clear();
    }

    // A rising density overtakes members that nothing has touched. A large snowball whose density hovers at a whole
    // number must not be swept at every crossing.
    private static bool IsSweepDue(Snowball snowball, int needed)
    {
        bool isDue = needed > snowball.SweptDegree
            && snowball.ChangesSinceSweep * MembersSweptPerChange >= snowball.Members.Count;
        snowball.SweptDegree = isDue ? needed : Math.Min(snowball.SweptDegree, needed);
        snowball.ChangesSinceSweep = isDue ? 0 : snowball.ChangesSinceSweep;
        return isDue;
    }

    private bool IsWorthAbsorbing(int suitor, Snowball snowball)
    {
        double toBeat = snowball.Density.Value;
        if (partition.OwnerOf(suitor) is { } owner)
        {
            double loss = (ownership.InnerDegree(suitor) - owner.Density.Value) / owner.Members.Count;
            toBeat += Math.Max(0, loss) * snowball.Members.Count / LossForgivenPerGain;
        }

        return graph.Degree(suitor) - ownership.InnerDegree(suitor) > toBeat && CountLinks(suitor, snowball) > toBeat;
    }

    private int CountLinks(int outsider, Snowball snowball)
    {
        int links = 0;
        if (graph.Degree(outsider) > (long)snowball.Members.Count * (ArcsPerLookup + cores.CoreOf(outsider)))
        {
            foreach (int member in snowball.Members)
            {
                links += cores.HasEdge(outsider, member) ? 1 : 0;
            }
        }
        else
        {
            foreach ((int neighbour, _) in graph.Arcs(outsider))
            {
                links += ownership.SlotOf(neighbour) == snowball.Slot ? 1 : 0;
            }
        }

        return links;
    }
}
