namespace StreamingDsd.Tests;

public class GraphBuilderTests
{
    [Fact]
    public void Every_build_equals_a_dictionary_of_pairs()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var builder = new GraphBuilder();
            var expected = new Dictionary<(string, string), double>();
            var builds = new List<(StaticGraph Graph, Dictionary<(string, string), double> Arcs)>();
            for (int step = 0; step < 60; step++)
            {
                string a = $"v{random.Next(7)}", b = $"v{random.Next(7)}";
                if (random.Next(3) == 0)
                {
                    builder.Delete(a, b);
                    expected.Remove((a, b));
                    expected.Remove((b, a));
                }
                else
                {
                    double weight = seed % 2 == 0 ? 1 : random.Next(3);
                    if (builder.Add(a, b, weight) != EventOutcome.SelfLoop)
                    {
                        expected[(a, b)] = expected[(b, a)] = expected.GetValueOrDefault((a, b)) + weight;
                    }
                }

                if (random.Next(10) == 0)
                {
                    builds.Add((builder.Build(), new(expected)));
                }
            }

            foreach (var (graph, arcs) in builds)
            {
                Assert.Equal(arcs, Arcs(graph));
                Assert.Equal(arcs.Keys.DistinctBy(arc => arc.Item1).Count(), graph.VertexCount);
            }
        }
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_bad_weight_is_refused(double weight) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new GraphBuilder().Add("a", "b", weight));

    private static Dictionary<(string, string), double> Arcs(StaticGraph graph) => (
        from vertex in Enumerable.Range(0, graph.VertexCount)
        from arc in graph.Csr.Neighbours(vertex).ToArray().Index()
        select KeyValuePair.Create(
            (graph.IdOf(vertex), graph.IdOf(arc.Item)),
            graph.Csr.HasWeights ? graph.Csr.Weights(vertex)[arc.Index] : 1)).ToDictionary();
}
