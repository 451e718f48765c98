namespace StreamingDsd.Benchmarks.Baselines;

/// <summary>
/// Greedy peeling in linear time: removes a vertex of least degree until none is left. That gives the core numbers
/// (Matula and Beck) and a subgraph of at least half the best density (Charikar). Vertices wait in a stack for each
/// degree; an entry whose vertex has since moved down is passed over.
/// </summary>
internal sealed class Peeling(PlainGraph graph)
{
    private readonly VertexMap<int> degrees = new();
    private readonly VertexMap<int> cores = new();
    private readonly VertexMap<bool> present = new();
    private readonly VertexMap<Stack<int>?> waiting = new();
    private readonly List<int> order = [];
    private int densestStart;

    public int MaxCore { get; private set; }

    /// <summary>The vertices of the max core.</summary>
    public IEnumerable<int> MainCore => order.Where(v => cores[v] == MaxCore);

    /// <summary>The densest of the sets that remained along the way.</summary>
    public IEnumerable<int> Densest => order.Skip(densestStart);

    /// <summary>The core number of a vertex of the last run.</summary>
    public int CoreOf(int v) => cores[v];

    /// <summary>Peels the subgraph on some vertices.</summary>
    public void Run(IEnumerable<int> vertices)
    {
        order.Clear();
        order.AddRange(vertices);
        order.ForEach(v => present[v] = true);
        long edgeEnds = 0;
        foreach (int v in order)
        {
            int degree = 0;
            foreach (int w in graph[v])
            {
                degree += present[w] ? 1 : 0;
            }

            Wait(v, degree);
            edgeEnds += degree;
        }

        RemoveAll(edgeEnds / 2);
    }

    private void RemoveAll(long edges)
    {
        (MaxCore, densestStart) = (0, 0);
        double bestDensity = 0;
        int least = 0;
        for (int removed = 0; removed < order.Count; removed++)
        {
            double density = (double)edges / (order.Count - removed);
            if (density > bestDensity)
            {
                (bestDensity, densestStart) = (density, removed);
            }

            int v = order[removed] = TakeLeast(ref least);
            present[v] = false;
            cores[v] = MaxCore = Math.Max(MaxCore, least);
            edges -= least;
            foreach (int w in graph[v])
            {
                if (present[w])
                {
                    Wait(w, degrees[w] - 1);
                }
            }

            least = Math.Max(least - 1, 0);
        }

        for (int degree = 0; degree < order.Count; degree++)
        {
            waiting[degree]?.Clear();
        }
    }

    private int TakeLeast(ref int degree)
    {
        while (true)
        {
            if (waiting[degree]?.TryPop(out int v) is not true)
            {
                degree++;
            }
            else if (present[v] && degrees[v] == degree)
            {
                return v;
            }
        }
    }

    private void Wait(int v, int degree)
    {
        degrees[v] = degree;
        (waiting[degree] ??= []).Push(v);
    }
}
