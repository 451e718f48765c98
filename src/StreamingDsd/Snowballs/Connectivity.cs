using System.Runtime.InteropServices;
using StreamingDsd.Collections;
using StreamingDsd.Cores;

namespace StreamingDsd.Snowballs;

/// <summary>Finds the members that have been cut off from the rest of their snowball.</summary>
/// <remarks>
/// Members are stamped as they attach, and each counts its anchors: inner neighbours with an older stamp. While all
/// but the root have an anchor, every member has a way down to the root. So a lost edge costs O(1) unless it was a
/// last anchor. Then the orphan and all that hung on it alone are detached, and those that still touch the rest
/// attach again with fresh stamps, and so with all their attached neighbours as anchors.
/// </remarks>
internal sealed class Connectivity(OrientedGraph graph, Ownership ownership)
{
    private const long Detached = long.MaxValue;
    private const long Attaching = long.MaxValue - 1;

    private readonly List<int> detached = [];
    private readonly List<int> attaching = [];
    private Tie[] ties = [];
    private long stamps;

    public void Join(Snowball snowball, int vertex)
    {
        Growth.Reach(ref ties, vertex);
        ties[vertex] = new() { Stamp = ++stamps };
        snowball.Orphans.Add(vertex);
    }

    public void Link(int u, int v) => ties[Younger(u, v)].Anchors++;

    public void Unlink(Snowball snowball, int u, int v) => LoseAnchor(snowball, Younger(u, v));

    /// <summary>
    /// Returns the members that are not connected to the root. The caller must remove either those or all the others,
    /// the root among them, before the snowball changes in any other way.
    /// </summary>
    public ReadOnlySpan<int> FindCutOff(Snowball snowball)
    {
        if (snowball.Orphans.Count == 0 && snowball.Root != Snowball.NoRoot)
        {
            return [];
        }

        detached.Clear();
        if (snowball.Root == Snowball.NoRoot)
        {
            Reroot(snowball);
        }
        else
        {
            DetachOrphans(snowball);
        }

        snowball.Orphans.Clear();
        foreach (int vertex in detached)
        {
            if (ties[vertex].Stamp == Detached && TouchesAttached(snowball, vertex))
            {
                AttachFrom(snowball, vertex);
            }
        }

        int cutOff = 0;
        Span<int> candidates = detached.AsSpan();
        foreach (int vertex in candidates)
        {
            if (ties[vertex].Stamp == Detached)
            {
                candidates[cutOff++] = vertex;
            }
        }

        return candidates[..cutOff];
    }

    // Losing the root costs a pass over the snowball, so take the member that is likely to stay longest.
    private void Reroot(Snowball snowball)
    {
        int root = snowball.Members[0];
        foreach (int vertex in snowball.Members)
        {
            ties[vertex].Stamp = Detached;
            detached.Add(vertex);
            int lead = ownership.InnerDegree(vertex) - ownership.InnerDegree(root);
            root = lead > 0 || (lead == 0 && ownership.BirthOf(vertex) > ownership.BirthOf(root)) ? vertex : root;
        }

        snowball.Root = root;
        AttachFrom(snowball, root);
    }

    private void DetachOrphans(Snowball snowball)
    {
        for (int i = 0; i < snowball.Orphans.Count; i++)
        {
            int orphan = snowball.Orphans[i];
            (long stamp, int anchors) = ties[orphan];
            if (ownership.SlotOf(orphan) != snowball.Slot || anchors > 0 || stamp == Detached || orphan == snowball.Root)
            {
                continue;
            }

            ties[orphan].Stamp = Detached;
            detached.Add(orphan);
            foreach ((int neighbour, _) in graph.Arcs(orphan))
            {
                if (ownership.SlotOf(neighbour) == snowball.Slot && ties[neighbour].Stamp is var other and not Detached
                    && other > stamp)
                {
                    LoseAnchor(snowball, neighbour);
                }
            }
        }
    }

    private bool TouchesAttached(Snowball snowball, int vertex)
    {
        foreach ((int neighbour, _) in graph.Arcs(vertex))
        {
            if (ownership.SlotOf(neighbour) == snowball.Slot && ties[neighbour].Stamp != Detached)
            {
                return true;
            }
        }

        return false;
    }

    private void AttachFrom(Snowball snowball, int start)
    {
        attaching.Clear();
        attaching.Add(start);
        for (int i = 0; i < attaching.Count; i++)
        {
            int anchors = 0;
            foreach ((int neighbour, _) in graph.Arcs(attaching[i]))
            {
                if (ownership.SlotOf(neighbour) != snowball.Slot)
                {
                    continue;
                }

                ref long stamp = ref ties[neighbour].Stamp;
                anchors += stamp < Attaching ? 1 : 0;
                if (stamp == Detached)
                {
                    stamp = Attaching;
                    attaching.Add(neighbour);
                }
            }

            ties[attaching[i]] = new(++stamps, anchors);
        }
    }

    private void LoseAnchor(Snowball snowball, int vertex)
    {
        if (--ties[vertex].Anchors == 0)
        {
            snowball.Orphans.Add(vertex);
        }
    }

    private int Younger(int u, int v) => ties[u].Stamp > ties[v].Stamp ? u : v;

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private struct Tie(long stamp, int anchors)
    {
        public long Stamp = stamp;
        public int Anchors = anchors;

        public readonly void Deconstruct(out long stamp, out int anchors) => (stamp, anchors) = (Stamp, Anchors);
    }
}
