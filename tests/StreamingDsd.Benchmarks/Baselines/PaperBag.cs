namespace StreamingDsd.Benchmarks.Baselines;

/// <summary>
/// The bag of snowballs of Nasir, Gionis, De Francisci Morales and Girdzijauskas, "Fully Dynamic Algorithm for Top-k
/// Densest Subgraphs" (2017), Algorithms 1 to 5. Every vertex whose degree reaches the k-th density lies in one
/// snowball: a connected subgraph that is its own main core. The bag's core numbers are kept by traversal.
/// </summary>
/// <remarks>
/// It departs from the pseudocode only to its advantage: a vertex's snowball is looked up rather than searched for, and
/// two kinds of pointless peeling are skipped. Two steps are in the paper's prose alone: checking a new vertex against
/// its core number in the bag, and admitting vertices when the k-th density falls. A snowball that breaks is split.
/// </remarks>
internal sealed class PaperBag : Baseline
{
    private readonly int top;
    private readonly Peeling peeling;
    private readonly TraversalCores bag = new();
    private readonly VertexMap<Snowball?> owner = new();
    private readonly Queue<int> homeless = [];
    private readonly SortedSet<Snowball> densestFirst = new(
        Comparer<Snowball>.Create((a, b) => (b.Piece.Density, a.Serial).CompareTo((a.Piece.Density, b.Serial))));

    private long lastSerial;

    // The k-th density as of the last change, rounded up to a degree.
    private int highDegree = 1;

    public PaperBag(int top) => (this.top, peeling) = (top, new Peeling(Graph));

    /// <summary>
    /// The bag holds every core of at least the k-th density, so there its core numbers are the graph's. A member has
    /// as many neighbours in its snowball as the snowball's core number says.
    /// </summary>
    public override bool Agrees(int v, int core) =>
        (core >= highDegree ? bag.CoreOf(v) == core : bag.CoreOf(v) <= core)
        && (owner[v] is Snowball home ? Graph[v].Count(w => owner[w] == home) >= home.Core : !IsHigh(v));

    // Takes main core after main core, which leaves each vertex in the best snowball it could have.
    protected override void Build()
    {
        for (List<int> free = [.. Graph.Vertices]; free.Count > 0; free.RemoveAll(v => InBag(v) || !IsHigh(v)))
        {
            FormSnowballs(free);
            highDegree = KthDensity();
        }

        foreach (int v in Graph.Vertices.Where(InBag))
        {
            LinkIntoBag(v);
        }

        bag.Start();
        Settle();
    }

    // Algorithm 4.
    protected override void EdgeAdded(int u, int v)
    {
        bool wereInBag = InBag(u) && InBag(v);
        if (wereInBag)
        {
            bag.AddEdge(u, v);
        }

        AddToBag(u);
        AddToBag(v);
        if (wereInBag && owner[u] == owner[v])
        {
            MaintainInvariant(Dissolve(owner[u]!));
        }

        FixMainCores([u]);
        Settle();
    }

    // Algorithm 5.
    protected override void EdgeRemoved(int u, int v)
    {
        if (InBag(u) && InBag(v))
        {
            bag.RemoveEdge(u, v);
        }

        Snowball? shared = owner[u] == owner[v] ? owner[u] : null;
        RemoveIfLow(u);
        RemoveIfLow(v);
        if (shared is not null)
        {
            // Removing an end has rebuilt the snowball already.
            if (densestFirst.Contains(shared))
            {
                MaintainInvariant(Dissolve(shared));
            }

            FixMainCores(shared.Piece.Members);
        }

        Settle();
    }

    // Algorithm 1.
    private void AddToBag(int u)
    {
        if (InBag(u) || !IsHigh(u))
        {
            return;
        }

        LinkIntoBag(u);
        JoinSnowball(u);
        FixMainCores([u]);
    }

    private void JoinSnowball(int u)
    {
        (Snowball? best, int links) = Graph[u]
            .Select(w => owner[w])
            .OfType<Snowball>()
            .CountBy(snowball => snowball)
            .Where(candidate => candidate.Value >= candidate.Key.Core)
            .OrderByDescending(candidate => candidate.Key.Piece.Density)
            .FirstOrDefault();
        if (best is not null && links == best.Core)
        {
            // With no link to spare it cannot raise the core number, so there is nothing to peel.
            densestFirst.Remove(best);
            best.Piece.Members.Add(u);
            best.Piece = best.Piece with { Edges = best.Piece.Edges + links };
            densestFirst.Add(owner[u] = best);
        }
        else
        {
            MaintainInvariant(best is null ? [u] : [u, .. Dissolve(best)]);
        }
    }

    // Algorithm 2, for the members of dissolved snowballs.
    private void MaintainInvariant(List<int> members)
    {
        FormSnowballs(members);
        foreach (int shed in members.Where(v => owner[v] is null))
        {
            homeless.Enqueue(shed);
        }
    }

    // Algorithm 3, once for each subcore in which a vertex has a greater core number than in its snowball.
    private void FixMainCores(HashSet<int> vertices)
    {
        RehomeShed();
        HashSet<int> done = [];
        foreach (int u in vertices)
        {
            if (owner[u] is Snowball home && bag.CoreOf(u) > home.Core && !done.Contains(u))
            {
                HashSet<int> subcore = bag.SubcoreOf(u);
                done.UnionWith(subcore);
                Snowball[] merged = [.. subcore.Select(v => owner[v]!).Distinct()];
                MaintainInvariant([.. merged.SelectMany(Dissolve)]);
                RehomeShed();
            }
        }
    }

    private void RehomeShed()
    {
        while (homeless.TryDequeue(out int shed))
        {
            if (IsHigh(shed))
            {
                JoinSnowball(shed);
            }
            else
            {
                UnlinkFromBag(shed);
            }
        }
    }

    private void RemoveIfLow(int u)
    {
        if (owner[u] is Snowball home && !IsHigh(u))
        {
            UnlinkFromBag(u);
            MaintainInvariant([.. Dissolve(home).Where(v => v != u)]);
            RehomeShed();
        }
    }

    // Brings the degree threshold up to date. When it falls, more vertices belong in the bag.
    private void Settle()
    {
        RehomeShed();
        while (KthDensity() is int threshold && threshold != highDegree)
        {
            bool fell = threshold < highDegree;
            highDegree = threshold;
            for (int v = 0; fell && v < Graph.Capacity; v++)
            {
                AddToBag(v);
            }
        }
    }

    private void FormSnowballs(List<int> vertices)
    {
        peeling.Run(vertices);
        foreach (Piece piece in Graph.Pieces(peeling.MainCore))
        {
            var snowball = new Snowball(++lastSerial, piece, peeling.MaxCore);
            densestFirst.Add(snowball);
            foreach (int v in piece.Members)
            {
                owner[v] = snowball;
            }
        }
    }

    private List<int> Dissolve(Snowball snowball)
    {
        densestFirst.Remove(snowball);
        List<int> members = [.. snowball.Piece.Members];
        members.ForEach(v => owner[v] = null);
        return members;
    }

    private void LinkIntoBag(int u)
    {
        foreach (int w in Graph[u].Where(InBag))
        {
            bag.AddEdge(u, w);
        }
    }

    private void UnlinkFromBag(int u)
    {
        foreach (int w in bag.NeighboursOf(u).ToArray())
        {
            bag.RemoveEdge(u, w);
        }
    }

    private int KthDensity() =>
        Math.Max(1, (int)Math.Ceiling(densestFirst.ElementAtOrDefault(top - 1)?.Piece.Density ?? 0));

    private bool IsHigh(int v) => Graph[v].Count >= highDegree;

    private bool InBag(int v) => owner[v] is not null;

    private sealed class Snowball(long serial, Piece piece, int core)
    {
        public long Serial => serial;

        public Piece Piece { get; set; } = piece;

        public int Core => core;
    }
}
