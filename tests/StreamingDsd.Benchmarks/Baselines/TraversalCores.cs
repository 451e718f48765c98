namespace StreamingDsd.Benchmarks.Baselines;

/// <summary>
/// Core numbers by the traversal algorithm of Sarıyüce et al., "Streaming Algorithms for k-core Decomposition"
/// (2013). A vertex's max-core degree counts its neighbours of at least its core number, and is kept up to date. Its
/// pure-core degree, which counts those that could support a rise, is found when it is visited.
/// </summary>
internal sealed class TraversalCores : Baseline
{
    private readonly VertexMap<int> cores = new();
    private readonly VertexMap<int> maxCoreDegree = new();

    // The state of one insertion. Every vertex whose visit is not blank is listed as touched.
    private readonly VertexMap<Visit> visit = new();
    private readonly List<int> touched = [];
    private readonly Stack<int> open = [];
    private readonly Stack<int> falling = [];

    /// <summary>The neighbours of a vertex, not to be changed.</summary>
    public HashSet<int> NeighboursOf(int v) => Graph[v];

    public int CoreOf(int v) => cores[v];

    /// <summary>The vertices of the same core number that a vertex is connected to through such vertices.</summary>
    public HashSet<int> SubcoreOf(int v) => Graph.Reach(v, w => cores[w] == cores[v]);

    public override bool Agrees(int v, int core) => cores[v] == core;

    protected override void Build()
    {
        var peeling = new Peeling(Graph);
        peeling.Run(Graph.Vertices);
        for (int v = 0; v < Graph.Capacity; v++)
        {
            cores[v] = peeling.CoreOf(v);
        }

        for (int v = 0; v < Graph.Capacity; v++)
        {
            Recount(v);
        }
    }

    protected override void EdgeAdded(int u, int v)
    {
        CountEdge(u, v, +1);
        int root = cores[u] <= cores[v] ? u : v, level = cores[root];
        if (maxCoreDegree[root] > level)
        {
            Traverse(root, level);
            RaiseSurvivors(level);
        }
    }

    protected override void EdgeRemoved(int u, int v)
    {
        CountEdge(u, v, -1);
        falling.Push(u);
        falling.Push(v);
        while (falling.TryPop(out int w))
        {
            if (maxCoreDegree[w] < cores[w])
            {
                int level = cores[w]--;
                Recount(w);
                foreach (int x in Graph[w])
                {
                    if (cores[x] == level && --maxCoreDegree[x] < level)
                    {
                        falling.Push(x);
                    }
                }
            }
        }
    }

    private void Traverse(int root, int level)
    {
        Open(root, level);
        while (open.TryPop(out int v))
        {
            if (visit[v].Support > level)
            {
                foreach (int w in Graph[v])
                {
                    if (CouldRise(w, level) && !visit[w].Opened)
                    {
                        Open(w, level);
                    }
                }
            }
            else if (!visit[v].Evicted)
            {
                Evict(v, level);
            }
        }
    }

    private void Open(int v, int level)
    {
        int pureCoreDegree = 0;
        foreach (int w in Graph[v])
        {
            pureCoreDegree += cores[w] > level || CouldRise(w, level) ? 1 : 0;
        }

        visit[v].Support += pureCoreDegree;
        visit[v].Opened = true;
        touched.Add(v);
        open.Push(v);
    }

    private void Evict(int first, int level)
    {
        visit[first].Evicted = true;
        falling.Push(first);
        while (falling.TryPop(out int v))
        {
            foreach (int w in Graph[v])
            {
                if (CouldRise(w, level))
                {
                    touched.Add(w);
                    if (--visit[w].Support == level && !visit[w].Evicted)
                    {
                        visit[w].Evicted = true;
                        falling.Push(w);
                    }
                }
            }
        }
    }

    private void RaiseSurvivors(int level)
    {
        foreach (int v in touched)
        {
            if (visit[v] is { Opened: true, Evicted: false })
            {
                cores[v]++;
                Recount(v);
                foreach (int w in Graph[v])
                {
                    maxCoreDegree[w] += cores[w] == level + 1 ? 1 : 0;
                }
            }

            visit[v] = default;
        }

        touched.Clear();
    }

    private bool CouldRise(int v, int level) => cores[v] == level && maxCoreDegree[v] > level;

    private void CountEdge(int u, int v, int change)
    {
        maxCoreDegree[u] += cores[v] >= cores[u] ? change : 0;
        maxCoreDegree[v] += cores[u] >= cores[v] ? change : 0;
    }

    private void Recount(int v)
    {
        int count = 0, level = cores[v];
        foreach (int w in Graph[v])
        {
            count += cores[w] >= level ? 1 : 0;
        }

        maxCoreDegree[v] = count;
    }

    private record struct Visit(int Support, bool Opened, bool Evicted);
}
