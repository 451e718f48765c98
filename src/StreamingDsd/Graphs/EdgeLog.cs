using StreamingDsd.Collections;

namespace StreamingDsd.Graphs;

/// <summary>Additions and deletions of edges in their order, which become a graph in one linear pass.</summary>
/// <remarks>
/// An entry is eight bytes: the lower end, and the higher one, which is complemented in a deletion. There is no table
/// of pairs. A stable counting sort by the lower end brings each pair's entries into one row, where they are merged.
/// Weights take no room while each is 1.
/// </remarks>
internal sealed class EdgeLog(bool keepsWeights)
{
    private const int None = -1;

    private (int Low, int High)[] entries = [];
    private double[]? weights;
    private int count;

    public void Add(int u, int v, double weight) => Append(Math.Min(u, v), Math.Max(u, v), weight);

    public void Delete(int u, int v) => Append(Math.Min(u, v), ~Math.Max(u, v), 1);

    /// <summary>The graph of the live edges. Its vertex i is the log's <c>kept[i]</c>.</summary>
    public Csr ToCsr(int vertexCount, out int[] kept)
    {
        Merge(vertexCount);
        ReadOnlySpan<(int Low, int High)> edges = entries.AsSpan(0, count);
        bool[] hasEdge = new bool[vertexCount];
        foreach ((int low, int high) in edges)
        {
            hasEdge[low] = hasEdge[high] = true;
        }

        kept = new int[hasEdge.AsSpan().Count(true)];
        int[] renumbered = new int[vertexCount];
        for (int vertex = 0, next = 0; vertex < vertexCount; vertex++)
        {
            if (hasEdge[vertex])
            {
                (kept[next], renumbered[vertex]) = (vertex, next);
                next++;
            }
        }

        return Csr.FromEdges(kept.Length, kept.Length == vertexCount ? edges : Renumber(edges, renumbered), weights);
    }

    private static (int, int)[] Renumber(ReadOnlySpan<(int Low, int High)> edges, int[] numbers) =>
        Array.ConvertAll(edges.ToArray(), edge => (numbers[edge.Low], numbers[edge.High]));

    private void Append(int low, int high, double weight)
    {
        Growth.Reach(ref entries, count);
        entries[count] = (low, high);
        if (keepsWeights && (weights is not null || weight != 1))
        {
            weights ??= Ones();
            Growth.Reach(ref weights, count);
            weights[count] = weight;
        }

        count++;
    }

    private double[] Ones()
    {
        double[] ones = new double[entries.Length];
        Array.Fill(ones, 1);
        return ones;
    }

    /// <summary>Rewrites the log as one entry for each live edge.</summary>
    private void Merge(int vertexCount)
    {
        var (ends, highs, amounts) = SortByLowEnd(vertexCount);

        // Where the current row's live edge to each vertex is.
        int[] places = new int[vertexCount];
        Array.Fill(places, None);
        count = 0;
        for (int low = 0, at = 0; low < vertexCount; low++)
        {
            int rowStart = count;
            for (; at < ends[low]; at++)
            {
                int high = highs[at];
                if (high < 0)
                {
                    places[~high] = None;
                }
                else if (places[high] == None)
                {
                    places[high] = count;
                    Append(low, high, amounts?[at] ?? 1);
                }
                else if (keepsWeights)
                {
                    (weights ??= Ones())[places[high]] += amounts?[at] ?? 1;
                }
            }

            CloseRow(rowStart, places);
        }
    }

    // Drops the entries that were deleted, and clears the places for the next row.
    private void CloseRow(int rowStart, int[] places)
    {
        int rowEnd = count;
        count = rowStart;
        for (int at = rowStart; at < rowEnd; at++)
        {
            (int low, int high) = entries[at];
            if (places[high] == at)
            {
                places[high] = None;
                Append(low, high, weights?[at] ?? 1);
            }
        }
    }

    private (int[] Ends, int[] Highs, double[]? Amounts) SortByLowEnd(int vertexCount)
    {
        int[] next = new int[vertexCount + 1];
        foreach ((int low, _) in entries.AsSpan(0, count))
        {
            next[low + 1]++;
        }

        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            next[vertex + 1] += next[vertex];
        }

        int[] highs = new int[count];
        double[]? amounts = weights is null ? null : new double[count];
        for (int i = 0; i < count; i++)
        {
            int at = next[entries[i].Low]++;
            highs[at] = entries[i].High;
            amounts?[at] = weights![i];
        }

        return (next, highs, amounts);
    }
}
