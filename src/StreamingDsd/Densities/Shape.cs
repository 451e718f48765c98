using StreamingDsd.Graphs;

namespace StreamingDsd.Densities;

/// <summary>A small connected graph to look for.</summary>
internal sealed class Shape
{
    private const int LargestPattern = 6;

    private readonly Csr graph;

    private Shape(int size, (int, int)[] edges)
    {
        graph = Csr.FromEdges(size, edges);
        int[] degrees = [.. Enumerable.Range(0, size).Select(graph.Degree)];
        IsClique = degrees.Min() == size - 1;
        IsStar = degrees.Max() == size - 1 && edges.Length == size - 1;
        IsDiamond = degrees is [2, 2, 2, 2];
        Plans = MatchPlan.For(graph);
    }

    public int Size => graph.VertexCount;

    public bool IsClique { get; }

    public bool IsStar { get; }

    /// <summary>Whether it is the cycle of four, which Fang et al. call the diamond.</summary>
    public bool IsDiamond { get; }

    /// <summary>One plan for each role that a vertex can play in the shape.</summary>
    public MatchPlan[] Plans { get; }

    public static Shape Clique(int size) =>
        new(size, [.. Enumerable.Range(0, size).SelectMany(u => Enumerable.Range(0, u).Select(v => (u, v)))]);

    public static Shape Star(int leaves) => new(leaves + 1, [.. Enumerable.Range(1, leaves).Select(leaf => (0, leaf))]);

    /// <summary>Reads edges such as <c>a-b,b-c</c>.</summary>
    public static Shape Parse(string text)
    {
        var numbers = new Dictionary<string, int>();
        var edges = new SortedSet<(int, int)>();
        foreach (string edge in text.Split(','))
        {
            if (edge.Split('-', StringSplitOptions.TrimEntries) is not [[_, ..] from, [_, ..] to] || from == to)
            {
                throw new FormatException(
                    "Each edge of a pattern must join two different names, as in pattern:a-b,b-c,c-a.");
            }

            numbers.TryAdd(from, numbers.Count);
            numbers.TryAdd(to, numbers.Count);
            edges.Add((Math.Min(numbers[from], numbers[to]), Math.Max(numbers[from], numbers[to])));
        }

        if (numbers.Count > LargestPattern)
        {
            throw new FormatException(
                $"A pattern may have up to {LargestPattern} vertices, and this one has {numbers.Count}. " +
                "Only clique:H and star:X may be larger.");
        }

        Csr.FromEdges(numbers.Count, [.. edges]).Pieces(out int pieces);
        return pieces == 1
            ? new Shape(numbers.Count, [.. edges])
            : throw new FormatException($"A pattern must be connected, and this one has {pieces} pieces. Join them.");
    }
}
