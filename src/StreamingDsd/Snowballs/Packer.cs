using StreamingDsd.Collections;
using StreamingDsd.Cores;

namespace StreamingDsd.Snowballs;

/// <summary>Which of the subgraphs met while peeling a <see cref="Packer"/> takes.</summary>
internal enum SeedRule
{
    /// <summary>The densest, which is best for the rank at hand.</summary>
    Densest,

    /// <summary>The max core, which often leaves more for the ranks below.</summary>
    MaxCore,
}

/// <summary>Finds k disjoint dense pieces from nothing: peel, take the best piece, and peel what is left.</summary>
/// <remarks>
/// Only a region is peeled: the core of the untaken vertices whose order is the floor, below which nothing could earn
/// a place. It is peeled in layers, all vertices of too low a degree at once, which depends on no order and so can
/// work on the live graph with neither a copy nor a sort. Trees, which no region holds, fill the last places.
/// </remarks>
internal sealed class Packer(int top, CoreGraph cores, Partition partition, PieceFinder finder)
{
    private const int LowestFloor = 2;

    private readonly OrientedGraph graph = cores.Graph;
    private readonly List<int> region = [];
    private readonly List<int> unpeeled = [];
    private readonly List<int> peeled = [];

    // Degrees within the region, and within what is left of it during a peeling. Zero for vertices outside.
    private int[] regionDegrees = [];
    private int[] degrees = [];

    /// <summary>Vertices and edges handled so far. It depends on the graph alone, so it can pace the repacks.</summary>
    public long Work { get; private set; }

    public void Pack(Packing packing, SeedRule rule, int floor)
    {
        Growth.Reach(ref regionDegrees, partition.Ownership.Slots.Length - 1);
        Growth.Reach(ref degrees, partition.Ownership.Slots.Length - 1);
        packing.Clear();
        for (floor = Math.Max(floor, LowestFloor); packing.Pieces.Length < top; floor = Math.Max(floor / 2, LowestFloor))
        {
            PackRegion(packing, rule, floor);
            if (floor == LowestFloor && packing.Pieces.Length < top)
            {
                PackTrees(packing);
                return;
            }
        }
    }

    private void PackRegion(Packing packing, SeedRule rule, int floor)
    {
        GatherRegion(packing, floor);
        while (packing.Pieces.Length < top && TrimRegion(packing, floor))
        {
            (int start, Density density) = Peel(rule, floor);
            foreach (Piece piece in finder.Find(peeled.AsSpan()[start..], top - packing.Pieces.Length))
            {
                if (!(piece.Density < density))
                {
                    packing.Add(piece, finder.VerticesOf(piece));
                }
            }
        }

        foreach (int vertex in region)
        {
            regionDegrees[vertex] = 0;
        }
    }

    private void PackTrees(Packing packing)
    {
        CollectUntaken(packing, 1);
        Work += 2 * region.Count;
        foreach (Piece tree in finder.Find(region.AsSpan(), top - packing.Pieces.Length))
        {
            packing.Add(tree, finder.VerticesOf(tree));
        }
    }

    private void CollectUntaken(Packing packing, int lowestCore)
    {
        region.Clear();
        partition.CollectVertices(region);
        Work += region.Count / 8;
        int count = 0;
        Span<int> vertices = region.AsSpan();
        foreach (int vertex in vertices)
        {
            if (cores.CoreOf(vertex) >= lowestCore && !packing.Contains(vertex))
            {
                vertices[count++] = vertex;
            }
        }

        region.Truncate(count);
    }

    // Later neighbours are in no lower a core, so they alone give every edge of the region.
    private void GatherRegion(Packing packing, int floor)
    {
        CollectUntaken(packing, floor);
        Work += region.Count;
        foreach (int vertex in region)
        {
            foreach ((int neighbour, _) in graph.LaterArcs(vertex))
            {
                if (!packing.Contains(neighbour))
                {
                    regionDegrees[vertex]++;
                    regionDegrees[neighbour]++;
                }
            }
        }
    }

    /// <summary>Drops from the region what is taken or falls below the floor, and says whether any is left.</summary>
    private bool TrimRegion(Packing packing, int floor)
    {
        peeled.Clear();
        foreach (int vertex in region)
        {
            if (regionDegrees[vertex] < floor || packing.Contains(vertex))
            {
                peeled.Add(vertex);
                regionDegrees[vertex] = 0;
            }
        }

        for (int next = 0; next < peeled.Count; next++)
        {
            foreach ((int neighbour, _) in graph.Arcs(peeled[next]))
            {
                if (regionDegrees[neighbour] > 0 && --regionDegrees[neighbour] < floor)
                {
                    peeled.Add(neighbour);
                    regionDegrees[neighbour] = 0;
                }
            }
        }

        KeepPositive(region, regionDegrees);
        return region.Count > 0;
    }

    /// <summary>Peels the whole region into <see cref="peeled"/>, and returns where the chosen subgraph starts.</summary>
    private (int Start, Density Density) Peel(SeedRule rule, int floor)
    {
        long edges = 0;
        foreach (int vertex in region)
        {
            edges += degrees[vertex] = regionDegrees[vertex];
        }

        edges /= 2;
        Work += region.Count + edges;
        peeled.Clear();
        unpeeled.Clear();
        unpeeled.AddRange(region);
        (int Start, Density Density) chosen = default;
        for (int level = floor; unpeeled.Count > 0; level++)
        {
            int start = peeled.Count;
            foreach (int vertex in unpeeled)
            {
                if (degrees[vertex] <= level)
                {
                    peeled.Add(vertex);
                }
            }

            for (bool isCore = true; start < peeled.Count; isCore = false)
            {
                var density = new Density(edges, region.Count - start);
                if (start == 0 || (rule == SeedRule.MaxCore ? isCore : !(density < chosen.Density)))
                {
                    chosen = (start, density);
                }

                for (int end = peeled.Count; start < end; start++)
                {
                    edges -= Remove(peeled[start], level);
                }
            }

            KeepPositive(unpeeled, degrees);
        }

        return chosen;
    }

    /// <summary>Removes a vertex, queues the neighbours that drop to the level, and returns its degree.</summary>
    private int Remove(int vertex, int level)
    {
        int degree = degrees[vertex];
        degrees[vertex] = 0;
        ReadOnlySpan<Arc> arcs = graph.Arcs(vertex);
        for (int i = 0, left = degree; left > 0; i++)
        {
            ref int neighbourDegree = ref degrees[arcs[i].Neighbour];
            if (neighbourDegree > 0)
            {
                left--;
                if (--neighbourDegree == level)
                {
                    peeled.Add(arcs[i].Neighbour);
                }
            }
        }

        return degree;
    }

    private static void KeepPositive(List<int> vertices, int[] degrees)
    {
        int count = 0;
        Span<int> all = vertices.AsSpan();
        foreach (int vertex in all)
        {
            all[count] = vertex;
            count += degrees[vertex] > 0 ? 1 : 0;
        }

        vertices.Truncate(count);
    }
}
