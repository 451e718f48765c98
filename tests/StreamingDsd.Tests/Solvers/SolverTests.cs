using StreamingDsd.Graphs;
using StreamingDsd.Solvers;
using static StreamingDsd.Tests.Solvers.SampleGraphs;

namespace StreamingDsd.Tests.Solvers;

public sealed class SolverTests
{
    [Theory]
    [InlineData("edge")]
    [InlineData("weight")]
    [InlineData("triangle")]
    public void Greedy_plus_plus_closes_in_on_the_optimum_from_both_sides(string density)
    {
        var random = new Random(3);
        var options = new SolveOptions
        {
            Algorithm = Algorithm.GreedyPlusPlus,
            Density = DensityMeasure.Parse(density),
            Iterations = 200,
        };
        for (int trial = 0; trial < 10; trial++)
        {
            Csr graph = Draw(random, 40);
            double optimum = graph.Solve(Algorithm.Exact, density).UpperBound;
            (IReadOnlyList<Found> ranks, double bound) = Ranks.Find(graph, options, [], new SolveContext());
            Assert.InRange(ranks.Sum(rank => rank.Density), 0.99 * optimum, optimum);
            Assert.InRange(bound, optimum, 1.05 * optimum);
        }
    }

    [Theory]
    [InlineData(Algorithm.Exact)]
    [InlineData(Algorithm.CoreApp)]
    [InlineData(Algorithm.IncApp)]
    [InlineData(Algorithm.Peel)]
    public void Known_core_numbers_change_no_result(Algorithm algorithm)
    {
        var random = new Random(4);
        for (int trial = 0; trial < 300; trial++)
        {
            Csr graph = Draw(random, random.Next(60));
            var informed = new SolveContext { EdgeCores = EdgeCores.Of(graph, new SolveContext()) };
            Assert.Equal(
                graph.Solve(algorithm, top: 3).Subgraphs.Select(rank => rank.Vertices),
                graph.Solve(algorithm, top: 3, context: informed).Subgraphs.Select(rank => rank.Vertices));
        }
    }

    [Fact]
    public void Pruning_changes_no_result_on_sparse_graphs_with_long_paths()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 30; trial++)
        {
            Csr graph = Enumerable.Range(0, 2000).SelectMany(u => (int[])[1, 2, 40], (u, step) => (u, u + step))
                .Where(_ => random.Next(3) > 0).ToGraph();
            Assert.Equal(
                graph.Solve(Algorithm.Goldberg, top: 3).Subgraphs.Select(rank => rank.Vertices),
                graph.Solve(Algorithm.Exact, top: 3).Subgraphs.Select(rank => rank.Vertices));
        }
    }

    [Theory]
    [InlineData(0, new[] { 0, 1, 2, 3 })]
    [InlineData(4, new[] { 4, 5, 6, 7 })]
    [InlineData(8, new[] { 0, 1, 2, 3, 4, 5, 6, 7, 8 })]
    public void A_piece_without_a_given_vertex_is_included_only_if_it_raises_the_density(int given, int[] expected)
    {
        Csr graph = Clique(0, 4).Concat(Clique(4, 4)).Append((8, 9)).ToGraph();

        Assert.Equal(expected, Ranks.Find(graph, new SolveOptions(), [given], new()).Subgraphs[0].Vertices);
    }

    [Fact]
    public void Hybrid_says_when_it_solves_the_whole_graph()
    {
        var notices = new List<string>();
        var context = new SolveContext { Notice = notices.Add };

        Clique(0, 5).Concat(Biclique(5, 1, 20)).ToGraph().Solve(Algorithm.Hybrid, context: context);
        Assert.Empty(notices);

        Assert.Equal(2, Clique(0, 5).ToGraph().Solve(Algorithm.Hybrid, context: context).UpperBound);
        Assert.Contains("5 of 5 vertices", Assert.Single(notices));
    }

    [Fact]
    public void Weights_far_apart_are_all_ranked()
    {
        var graph = Csr.FromEdges(6, [(0, 1), (2, 3), (4, 5)], [1e-200, 1e200, 0.1]);

        Assert.Equal(
            [1e200 / 2, 0.1 / 2, 1e-200 / 2],
            graph.Solve(Algorithm.Exact, "weight", top: 5).Subgraphs.Select(rank => rank.Density));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.MaxValue)]
    public void Weights_that_cannot_be_added_are_refused(double weight) => Assert.Throws<SolveRefusedException>(
        () => Csr.FromEdges(3, [(0, 1), (1, 2)], [weight, weight]).Solve(Algorithm.Peel, "weight"));

    [Fact]
    public void Too_many_instances_are_refused_and_a_cheaper_algorithm_works()
    {
        Csr star = Biclique(0, 1, 3000).ToGraph();

        var refusal = Assert.Throws<SolveRefusedException>(() => star.Solve(Algorithm.Exact, "star:3"));

        Assert.Contains("core-app", refusal.Message);
        Assert.Equal(3000.0 * 2999 * 2998 / 6 / 3001, star.Solve(Algorithm.CoreApp, "star:3").Subgraphs[0].Density);
    }

    [Theory]
    [InlineData(Algorithm.Exact, "clique:12")]
    [InlineData(Algorithm.Goldberg, "clique:12")]
    [InlineData(Algorithm.Exact, "pattern:a-b,b-c,c-d,d-e,e-f")]
    public void A_clique_with_too_many_instances_is_refused_before_counting(Algorithm algorithm, string density)
    {
        Csr graph = Clique(0, 200).Concat(Biclique(199, 3, 50)).ToGraph();
        var context = new SolveContext { Progress = (stage, _) => Assert.NotEqual("counting", stage) };

        var refusal = Assert.Throws<SolveRefusedException>(() => graph.Solve(algorithm, density, context: context));

        Assert.Contains("at least", refusal.Message);
    }

    [Fact]
    public void Bahmani_ends_with_the_greatest_epsilon_when_nothing_counts()
    {
        var options = new SolveOptions
        {
            Algorithm = Algorithm.Bahmani,
            Density = DensityMeasure.Parse("triangle"),
            Epsilon = double.MaxValue,
        };

        Assert.Empty(Ranks.Find(Biclique(0, 2, 2).ToGraph(), options, [], new SolveContext()).Subgraphs);
    }

    [Fact]
    public void A_count_beyond_63_bits_is_refused() => Assert.Throws<SolveRefusedException>(
        () => Biclique(0, 1, 3000).ToGraph().Solve(Algorithm.Peel, "star:9"));

    [Theory]
    [InlineData("peeling", Algorithm.Peel, "edge")]
    [InlineData("counting", Algorithm.CoreApp, "diamond")]
    [InlineData("listing instances", Algorithm.Goldberg, "c3-star")]
    [InlineData("cutting", Algorithm.Goldberg, "edge")]
    public void A_run_can_be_cancelled_at_each_stage(string stage, Algorithm algorithm, string density)
    {
        using var source = new CancellationTokenSource();
        var context = new SolveContext
        {
            Cancellation = source.Token,
            Progress = (current, _) =>
            {
                if (current == stage)
                {
                    source.Cancel();
                }
            },
        };
        Csr graph = Clique(0, 6).Concat(Biclique(5, 1, 9)).ToGraph();

        Assert.Throws<OperationCanceledException>(() => graph.Solve(algorithm, density, context: context));
    }
}
