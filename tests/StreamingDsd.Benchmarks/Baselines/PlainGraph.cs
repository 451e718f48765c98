namespace StreamingDsd.Benchmarks.Baselines;

/// <summary>An undirected graph on small integers, with a hash set of neighbours for each.</summary>
internal sealed class PlainGraph
{
    private readonly List<HashSet<int>> neighbours = [];

    /// <summary>Every vertex is less than this.</summary>
    public int Capacity => neighbours.Count;

    /// <summary>The vertices that have an edge.</summary>
    public IEnumerable<int> Vertices => Enumerable.Range(0, Capacity).Where(v => this[v].Count > 0);

    /// <summary>The neighbours of a vertex.</summary>
    public HashSet<int> this[int v]
    {
        get
        {
            while (v >= neighbours.Count)
            {
                neighbours.Add([]);
            }

            return neighbours[v];
        }
    }

    public void Add(int u, int v)
    {
        this[u].Add(v);
        this[v].Add(u);
    }

    public void Remove(int u, int v)
    {
        this[u].Remove(v);
        this[v].Remove(u);
    }

    /// <summary>What can be reached from a vertex through those that <paramref name="inside"/> admits.</summary>
    public HashSet<int> Reach(int start, Func<int, bool> inside)
    {
        HashSet<int> reached = [start];
        Stack<int> open = new([start]);
        while (open.TryPop(out int v))
        {
            foreach (int w in this[v])
            {
                if (inside(w) && reached.Add(w))
                {
                    open.Push(w);
                }
            }
        }

        return reached;
    }

    /// <summary>The connected pieces of the subgraph on some vertices.</summary>
    public List<Piece> Pieces(IEnumerable<int> vertices)
    {
        HashSet<int> left = [.. vertices];
        List<Piece> pieces = [];
        foreach (int start in left.ToArray())
        {
            if (left.Contains(start))
            {
                HashSet<int> members = Reach(start, left.Contains);
                left.ExceptWith(members);
                pieces.Add(new Piece(members, members.Sum(v => this[v].Count(members.Contains)) / 2));
            }
        }

        return pieces;
    }
}

/// <summary>A connected set of vertices and the number of edges among them.</summary>
internal readonly record struct Piece(HashSet<int> Members, int Edges)
{
    public double Density => (double)Edges / Members.Count;
}
