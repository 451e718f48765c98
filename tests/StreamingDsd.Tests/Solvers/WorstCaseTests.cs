using StreamingDsd.Graphs;
using StreamingDsd.Solvers;
using static StreamingDsd.Tests.Solvers.SampleGraphs;

namespace StreamingDsd.Tests.Solvers;

/// <summary>The graphs on which the papers show that peeling can lose almost half.</summary>
public sealed class WorstCaseTests
{
    public static TheoryData<Algorithm> Algorithms => [.. Enum.GetValues<Algorithm>().Except([Algorithm.GenPeel])];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Cliques_beside_a_lopsided_biclique_keep_every_ratio(Algorithm algorithm)
    {
        const int Hubs = 10, Leaves = 300;
        Csr graph = Biclique(0, Hubs, Leaves)
            .Concat(Enumerable.Range(0, 400).SelectMany(i => Clique(Hubs + Leaves + (i * (Hubs + 2)), Hubs + 2)))
            .ToGraph();

        CheckRatio(graph, algorithm, (double)Hubs * Leaves / (Hubs + Leaves));
        Assert.Equal((Hubs + 1) / 2.0, graph.Solve(Algorithm.IncApp).Subgraphs[0].Density);
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_star_beside_many_lone_edges_keeps_every_ratio(Algorithm algorithm)
    {
        Csr graph = Biclique(0, 1, 50).Concat(Enumerable.Range(0, 2000).Select(i => (51 + (2 * i), 52 + (2 * i))))
            .ToGraph();

        CheckRatio(graph, algorithm, 50 / 51.0);
    }

    private static void CheckRatio(Csr graph, Algorithm algorithm, double optimum)
    {
        double factor = algorithm switch
        {
            Algorithm.Exact or Algorithm.Goldberg => 1,
            Algorithm.Bahmani => 2 * (1 + new SolveOptions().Epsilon),
            _ => 2,
        };
        (IReadOnlyList<Found> ranks, double bound) = graph.Solve(algorithm);

        Assert.InRange(ranks[0].Density, optimum / factor, optimum);
        Assert.InRange(bound, optimum, factor * ranks[0].Density);
    }
}
