namespace StreamingDsd.Tests.Oracles;

/// <summary>A simple graph whose every answer is worked out from the definition.</summary>
internal sealed class NaiveGraph
{
    private readonly HashSet<(string U, string V)> edges;
    private readonly ILookup<string, string> neighbours;

    public NaiveGraph(IEnumerable<(string, string)> pairs)
    {
        edges = [.. pairs];
        neighbours = edges.Concat(edges.Select(edge => (U: edge.V, V: edge.U)))
            .ToLookup(edge => edge.U, edge => edge.V);
    }

    public IEnumerable<(string U, string V)> Edges => edges;

    public int EdgeCount => edges.Count;

    public HashSet<string> Vertices => [.. neighbours.Select(group => group.Key)];

    public int MaxCore => CoreNumbers().Values.DefaultIfEmpty().Max();

    public NaiveGraph Induced(IReadOnlySet<string> kept) =>
        new(edges.Where(edge => kept.Contains(edge.U) && kept.Contains(edge.V)));

    public Dictionary<string, int> CoreNumbers()
    {
        Dictionary<string, int> cores = [];
        HashSet<string> left = Vertices;
        for (int order = 1; left.Count > 0; order++)
        {
            while (left.RemoveWhere(vertex => neighbours[vertex].Count(left.Contains) < order) > 0)
            {
            }

            foreach (string vertex in left)
            {
                cores[vertex] = order;
            }
        }

        return cores;
    }

    public HashSet<string> ReachableFrom(string start)
    {
        HashSet<string> reached = [start];
        for (Stack<string> open = new([start]); open.TryPop(out string? vertex);)
        {
            neighbours[vertex].Where(reached.Add).ToList().ForEach(open.Push);
        }

        return reached;
    }
}
