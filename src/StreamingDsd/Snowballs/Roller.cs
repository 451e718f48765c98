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

    /// <summary>Whether the vertex is free or in a weaker snowball, and in a core deep enough to have the links.</summary>
    public bool MayJoin(Snowball snowball, int vertex) =>
        !(cores.CoreOf(vertex) < snowball.Density) && (partition.OwnerOf(vertex) is not { } owner || owner.Rank > snowball.Rank);

    /// <summary>Sheds one round of members, and says whether there were any.</summary>
    public bool Shed(Snowball snowball)
    {
        int needed = snowball.Density.Ceiling;
        ReadOnlySpan<int> candidates = IsSweepDue(snowball, needed) ? snowball.Members.AsSpan() : snowball.Loosened.AsSpan();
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

        if (Tuning.OfferShed)
        {
            foreach (int vertex in movers)
            {
                OfferToOthers(vertex, snowball);
            }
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
            if (MayJoin(snowball, suitor) && judged.Add(suitor) && HasMoreLinksThanDensity(suitor, snowball))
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

    /// <summary>Makes suitors of the outsiders next to members that have just joined.</summary>
    public void CourtNeighbours(Snowball snowball, ReadOnlySpan<int> newMembers)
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

    private void OfferToOthers(int shed, Snowball former)
    {
        foreach ((int neighbour, _) in graph.Arcs(shed))
        {
            if (partition.OwnerOf(neighbour) is { } other && other != former && other.Suitors is not [.., _] | (other.Suitors.Count > 0 && other.Suitors[^1] != shed) && MayJoin(other, shed))
            {
                Court(other, shed);
            }
        }
    }

    private bool HasMoreLinksThanDensity(int suitor, Snowball snowball)
    {
        double density = snowball.Density.Value;
        if (Tuning.Steal > 0 && partition.OwnerOf(suitor) is { } owner)
        {
            double loss = (ownership.InnerDegree(suitor) - owner.Density.Value) / owner.Members.Count;
            density += Math.Max(0, loss) * snowball.Members.Count / Tuning.Steal;
        }

        int links = 0;
        foreach ((int neighbour, _) in graph.Arcs(suitor))
        {
            if (ownership.SlotOf(neighbour) == snowball.Slot && ++links > density)
            {
                return true;
            }
        }

        return false;
    }
}
