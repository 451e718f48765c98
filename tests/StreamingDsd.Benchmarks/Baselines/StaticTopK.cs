namespace StreamingDsd.Benchmarks.Baselines;

/// <summary>Finds k disjoint dense groups from nothing: takes the best connected piece, removes it, repeats.</summary>
internal sealed class StaticTopK(int top) : GraphMirror
{
    /// <summary>The densities found by taking the best piece of the max core each time.</summary>
    public List<double> ByMaxCores() => Take(peeling => peeling.MainCore);

    /// <summary>The densities found by taking the best piece of the densest set of a greedy peeling.</summary>
    public List<double> ByPeeling() => Take(peeling => peeling.Densest);

    private List<double> Take(Func<Peeling, IEnumerable<int>> candidates)
    {
        var peeling = new Peeling(Graph);
        List<int> free = [.. Graph.Vertices];
        List<double> densities = [];
        while (densities.Count < top)
        {
            peeling.Run(free);
            if (peeling.MaxCore == 0)
            {
                break;
            }

            Piece best = Graph.Pieces(candidates(peeling)).MaxBy(piece => piece.Density);
            densities.Add(best.Density);
            free.RemoveAll(best.Members.Contains);
        }

        return densities;
    }
}
