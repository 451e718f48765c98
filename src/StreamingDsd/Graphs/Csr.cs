namespace StreamingDsd.Graphs;

/// <summary>
/// An immutable simple graph on the vertices 0 … n − 1, in compressed sparse rows. Neighbours are in ascending order,
/// so the same graph is the same arrays whatever order its edges came in.
/// </summary>
internal sealed class Csr
{
    private readonly int[] starts;
    private readonly int[] neighbours;
    private readonly double[]? weights;

    /// <summary>Takes over rows that are already sorted and symmetric.</summary>
    public Csr(int[] starts, int[] neighbours, double[]? weights) =>
        (this.starts, this.neighbours, this.weights) = (starts, neighbours, weights);

    public int VertexCount => starts.Length - 1;

    public int EdgeCount => starts[^1] / 2;

    public bool HasWeights => weights is not null;

    /// <summary>Builds the graph of distinct pairs without self-loops, with a weight for each or with none.</summary>
    public static Csr FromEdges(int vertexCount, ReadOnlySpan<(int U, int V)> edges, double[]? edgeWeights = null)
    {
        int[] starts = new int[vertexCount + 1];
        foreach ((int u, int v) in edges)
        {
            starts[u + 1]++;
            starts[v + 1]++;
        }

        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            starts[vertex + 1] += starts[vertex];
        }

        var unsorted = Empty(starts, edgeWeights is not null);
        int[] next = starts[..^1];
        for (int i = 0; i < edges.Length; i++)
        {
            unsorted.Put(next[edges[i].U]++, edges[i].V, edgeWeights, i);
            unsorted.Put(next[edges[i].V]++, edges[i].U, edgeWeights, i);
        }

        return unsorted.Transposed();
    }

    public int Degree(int vertex) => starts[vertex + 1] - starts[vertex];

    public ReadOnlySpan<int> Neighbours(int vertex) => neighbours.AsSpan(starts[vertex], Degree(vertex));

    /// <summary>The weights of the edges to <see cref="Neighbours"/>. Only if the graph has weights.</summary>
    public ReadOnlySpan<double> Weights(int vertex) => weights.AsSpan(starts[vertex], Degree(vertex));

    private static Csr Empty(int[] starts, bool hasWeights) =>
        new(starts, new int[starts[^1]], hasWeights ? new double[starts[^1]] : null);

    // The graph is symmetric, so this is the same graph with its rows sorted.
    private Csr Transposed()
    {
        var sorted = Empty(starts, HasWeights);
        int[] next = starts[..^1];
        for (int vertex = 0; vertex < VertexCount; vertex++)
        {
            for (int arc = starts[vertex]; arc < starts[vertex + 1]; arc++)
            {
                sorted.Put(next[neighbours[arc]]++, vertex, weights, arc);
            }
        }

        return sorted;
    }

    private void Put(int arc, int neighbour, double[]? from, int index)
    {
        neighbours[arc] = neighbour;
        if (weights is not null && from is not null)
        {
            weights[arc] = from[index];
        }
    }
}
