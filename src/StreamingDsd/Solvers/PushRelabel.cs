using System.Numerics;

namespace StreamingDsd.Solvers;

/// <summary>
/// Minimum cuts by first-in, first-out push-relabel (Goldberg and Tarjan). A node's height never exceeds its distance
/// to a node with room. Heights are reset to those distances whenever relabelling has cost about as much as the search
/// that does so; the nodes it cannot reach are the cut. Arcs out of a cut are full, so later cuts ignore the rest.
/// </summary>
internal sealed class PushRelabel<T>
    where T : struct, IBinaryInteger<T>
{
    private const int Stranded = int.MaxValue - 1;
    private const int Dropped = int.MaxValue;

    private readonly int[] starts;
    private readonly FlowNetwork<T>.Arc[] arcs;
    private readonly T[] excess;
    private readonly SolveContext context;
    private readonly int[] heights;

    // Each node's first arc that may still lead downhill.
    private readonly int[] cursors;

    // The nodes of the last cut.
    private readonly List<int> nodes;
    private readonly Queue<int> queue = new();
    private long workLeft;

    public PushRelabel(FlowNetwork<T> network, SolveContext context)
    {
        starts = network.Starts;
        arcs = network.Arcs;
        excess = network.Excess;
        this.context = context;
        heights = new int[excess.Length];
        cursors = new int[excess.Length];
        nodes = [.. Enumerable.Range(0, excess.Length)];
    }

    public bool Holds(int node) => heights[node] != Dropped;

    /// <summary>Moves all the excess that can be moved, and keeps only the nodes that then reach no room.</summary>
    public void ShrinkToCut()
    {
        int most = 1;
        for (MeasureHeights(); queue.Count > 0; MeasureHeights())
        {
            most = Math.Max(most, queue.Count);
            context.Progress?.Invoke("cutting", 1 - ((double)queue.Count / most));
            while (workLeft > 0 && queue.TryDequeue(out int node))
            {
                context.Cancellation.ThrowIfCancellationRequested();
                Discharge(node);
            }
        }

        foreach (int node in nodes)
        {
            heights[node] = heights[node] == Stranded ? Stranded : Dropped;
        }

        nodes.RemoveAll(node => !Holds(node));
    }

    // Searches back from the nodes with room, and queues those with excess that it finds, farthest first.
    private void MeasureHeights()
    {
        int found = 0;
        workLeft = 0;
        int[] reached = cursors;
        foreach (int node in nodes)
        {
            heights[node] = Stranded;
            if (T.IsNegative(excess[node]))
            {
                heights[node] = 0;
                reached[found++] = node;
            }
        }

        for (int next = 0; next < found && found < nodes.Count; next++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            int node = reached[next], above = heights[node] + 1;
            foreach (ref readonly FlowNetwork<T>.Arc arc in arcs.AsSpan(starts[node]..starts[node + 1]))
            {
                if (heights[arc.Head] == Stranded && arcs[arc.Reverse].Room > T.Zero)
                {
                    heights[arc.Head] = above;
                    reached[found++] = arc.Head;
                }
            }
        }

        queue.Clear();
        while (--found >= 0)
        {
            if (excess[reached[found]] > T.Zero)
            {
                queue.Enqueue(reached[found]);
            }
        }

        foreach (int node in nodes)
        {
            cursors[node] = starts[node];
            workLeft += starts[node + 1] - starts[node];
        }

        workLeft = (workLeft / 2) + 1;
    }

    private void Discharge(int node)
    {
        T left = excess[node];
        int end = starts[node + 1];
        while (heights[node] < Stranded)
        {
            int below = heights[node] - 1;
            for (int index = cursors[node]; index < end; index++)
            {
                ref FlowNetwork<T>.Arc arc = ref arcs[index];
                if (heights[arc.Head] == below && arc.Room > T.Zero)
                {
                    left -= Push(ref arc, T.Min(left, arc.Room));
                    if (left == T.Zero)
                    {
                        (excess[node], cursors[node]) = (left, index);
                        return;
                    }
                }
            }

            Relabel(node);
        }

        excess[node] = left;
    }

    private T Push(ref FlowNetwork<T>.Arc arc, T amount)
    {
        arc.Room -= amount;
        arcs[arc.Reverse].Room += amount;
        T before = excess[arc.Head], after = before + amount;
        excess[arc.Head] = after;
        if (before <= T.Zero && after > T.Zero)
        {
            queue.Enqueue(arc.Head);
        }

        return amount;
    }

    private void Relabel(int node)
    {
        int lowest = Stranded;
        foreach (ref readonly FlowNetwork<T>.Arc arc in arcs.AsSpan(starts[node]..starts[node + 1]))
        {
            lowest = Math.Min(lowest, arc.Room > T.Zero ? heights[arc.Head] : Stranded);
        }

        heights[node] = lowest < nodes.Count ? lowest + 1 : Stranded;
        cursors[node] = starts[node];
        workLeft -= starts[node + 1] - starts[node];
    }
}
