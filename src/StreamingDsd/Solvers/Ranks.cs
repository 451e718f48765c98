using StreamingDsd.Densities;
using StreamingDsd.Graphs;

namespace StreamingDsd.Solvers;

/// <summary>A subgraph: its vertices in ascending order, its edges, and its density in the chosen measure.</summary>
internal sealed record Found(int[] Vertices, long Edges, double Density);

/// <summary>The top k: runs a solver, takes the densest connected piece of its answer away, and repeats.</summary>
internal static class Ranks
{
    /// <summary>
    /// Finds disjoint subgraphs, densest first, and a density that no subgraph exceeds. There are fewer than asked
    /// for when nothing that counts is left. With <paramref name="containing"/>, both are about supersets of it.
    /// </summary>
    public static (IReadOnlyList<Found> Subgraphs, double UpperBound) Find(
        Csr graph, SolveOptions options, int[] containing, SolveContext context)
    {
        options.Validate();
        int[] anchors = [.. containing.Distinct().Order()];
        int[] left = [.. Enumerable.Range(0, graph.VertexCount)];
        var ranks = new List<Found>();
        double upperBound = 0;
        while (FindOne(graph, options, anchors, context) is (Found found, double bound))
        {
            upperBound = Math.Max(found.Density, ranks.Count == 0 ? bound : upperBound);
            ranks.Add(found with { Vertices = left.Lift(found.Vertices) });
            if (ranks.Count == options.Top || anchors.Length > 0)
            {
                break;
            }

            int[] rest = found.Vertices.Complement(graph.VertexCount);
            (graph, left) = (graph.Induced(rest), left.Lift(rest));
            context = context with { EdgeCores = null, Notice = null };
        }

        return ([.. ranks.OrderByDescending(rank => rank.Density)], upperBound);
    }

    private static (Found Found, double Bound)? FindOne(
        Csr graph, SolveOptions options, int[] anchors, SolveContext context)
    {
        if (graph.EdgeCount == 0 && anchors.Length == 0)
        {
            return null;
        }

        if (options.Density.Kind == DensityKind.Mean)
        {
            return Means.Find(graph, options.Density.Power, options.Algorithm, context);
        }

        int[] scope = Scope(graph, options, anchors, context.EdgeCores);
        Instances instances = options.Density.In(graph.Induced(scope), context);
        Answer answer = Solve(instances, options, anchors);
        var pieces = new Pieces(instances.Within(answer.Vertices));
        int[] vertices =
            answer.Vertices.Lift(anchors.Length > 0 ? pieces.Around(answer.Vertices.Lower(anchors)) : pieces.Densest());

        // Counted afresh, so that weights are rounded to the precision of this subgraph and not of the whole.
        Instances inner = options.Density.In(instances.Graph.Induced(vertices), context);
        if (inner.Total == 0 && anchors.Length == 0)
        {
            return null;
        }

        var found = new Found(scope.Lift(vertices), inner.Graph.EdgeCount, inner.InUserUnits(inner.Density.Value));
        return (found, answer.Bound is double bound ? instances.InUserUnits(bound) : found.Density);
    }

    // The max core has at least half its number as density, and no vertex of an optimum has a degree below that.
    private static int[] Scope(Csr graph, SolveOptions options, int[] anchors, int[]? cores)
    {
        if (cores is null || anchors.Length > 0 || options.Density.Kind != DensityKind.Edge)
        {
            return [.. Enumerable.Range(0, graph.VertexCount)];
        }

        int least = options.Algorithm switch
        {
            Algorithm.Exact => (cores.Max() + 1) / 2,
            Algorithm.CoreApp or Algorithm.IncApp => cores.Max(),
            _ => 0,
        };
        return Subsets.Where(graph.VertexCount, vertex => cores[vertex] >= least);
    }

    private static Answer Solve(Instances instances, SolveOptions options, int[] anchors) => options.Algorithm switch
    {
        Algorithm.Exact => new Answer(ExactSolvers.CoreExact(instances, anchors), null),
        Algorithm.Goldberg => new Answer(ExactSolvers.Goldberg(instances, anchors), null),
        Algorithm.CoreApp => Approximations.CoreApp(instances),
        Algorithm.IncApp => Approximations.IncApp(instances),
        Algorithm.Peel => Approximations.Peel(instances),
        Algorithm.Hybrid => Approximations.Hybrid(instances),
        Algorithm.Bahmani => Approximations.Bahmani(instances, options.Epsilon),
        Algorithm.GreedyPlusPlus => Approximations.GreedyPlusPlus(instances, options.Iterations),
        _ => throw new ArgumentOutOfRangeException(nameof(options)),
    };
}
