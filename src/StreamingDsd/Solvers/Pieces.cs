using StreamingDsd.Densities;

namespace StreamingDsd.Solvers;

/// <summary>Instances are connected, so a graph's densest connected piece is at least as dense as the graph.</summary>
internal static class Pieces
{
    /// <summary>The densest connected piece; of equals, the one with the least vertex.</summary>
    public static (int[] Vertices, Ratio Density) Densest(Instances instances)
    {
        int[] pieces = instances.Graph.Pieces(out int count);
        var sums = new (Int128 Degrees, int Vertices)[count];
        ReadOnlySpan<long> degrees = instances.Degrees;
        for (int vertex = 0; vertex < pieces.Length; vertex++)
        {
            sums[pieces[vertex]].Degrees += degrees[vertex];
            sums[pieces[vertex]].Vertices++;
        }

        (int best, Ratio greatest) = (0, Ratio.Zero);
        for (int piece = 0; piece < count; piece++)
        {
            var density = new Ratio((long)(sums[piece].Degrees / instances.Size), sums[piece].Vertices);
            if (density.Exceeds(greatest))
            {
                (best, greatest) = (piece, density);
            }
        }

        return (Subsets.Where(pieces.Length, vertex => pieces[vertex] == best), greatest);
    }
}
