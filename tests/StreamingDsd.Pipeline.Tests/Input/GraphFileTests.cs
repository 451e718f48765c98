using System.Text;
using StreamingDsd.Pipeline.Input;

namespace StreamingDsd.Pipeline.Tests.Input;

public class GraphFileTests
{
    private const string Matrix = "%%MatrixMarket matrix coordinate real general\n";

    private static readonly InputOptions Weighted = new() { UsesWeights = true };

    [Theory]
    [InlineData(Matrix + "% note\n\n3 3 2\n2 1 -5\n3 2 1\n", "2>1 3>2")]
    [InlineData(Matrix + "2 3 2\n1 1 1\n2 3 1\n", "r1>c1 r2>c3")]
    [InlineData(Matrix + "9000000000 9000000000 1\n9000000000 1 1\n", "9000000000>1")]
    [InlineData("% note\r\n4 2\r\n3\r\n\r\n% note\r\n1 4\r\n3", "1>3 3>4")]
    [InlineData("3 2 11 2\n7 7 2 5\n7 7 1 5 3 6\n7 7 2 6\n", "1>2 2>3")]
    [InlineData("4 4\n2 4\n1 3\n2 4\n1 3\n", "1>2 1>4 2>3 3>4")]
    [InlineData("graph[node[id 1]node[id 2 label \"b\"]edge[source 1 target 2 graphics[source 9]]]", "1>2")]
    [InlineData(
        "Creator \"x [\"\ngraph\n[\n# note\nedge [ source 1 target 2 ]\n" +
        "node [ id 1 label \"a &amp; #]\" ] node [ id 2 label \"b\nc\" ] ]",
        "a & #]>b c")]
    [InlineData("graph [ node [ id 1 label \"a\" ] node [ id 2 label \"a\" ] edge [ source 1 target 2 ] ]", "1>2")]
    public void The_format_is_told_by_content(string text, string events) =>
        Assert.Equal(events, Inputs.Source(text).Events());

    [Theory]
    [InlineData("in", "3 2\n", "3>2")]
    [InlineData("in", "2 1\n2 3\n1 3\n", "2>1 2>3 1>3")]
    [InlineData("in", "graph theory\ngraph paper\n", "graph>theory graph>paper")]
    [InlineData("edges.graph", "1 2\n2 3\n", "1>2 2>3")]
    public void An_edge_list_stays_one(string name, string text, string events) =>
        Assert.Equal(events, Inputs.Source(Named(name, text)).Events());

    [Theory]
    [InlineData(Matrix + "2 2 1\n2 1 2.5\n", "2>1*2.5")]
    [InlineData("3 2 1\n2 5\n1 5 3 6\n2 6\n", "1>2*5 2>3*6")]
    [InlineData("graph [ edge [ source 1 target 2 value 0.5 ] ]", "1>2*0.5")]
    public void Weights_are_read(string text, string events) =>
        Assert.Equal(events, Inputs.Source(text, Weighted).Events());

    [Theory]
    [InlineData(Matrix + "3 3 2\n1 2 1\n", "line 3: the size line declares 2 entries, but the file holds 1")]
    [InlineData(Matrix + "3 3 1\n1 4 1\n", "line 3: '1 4 1' is not a row from 1 to 3")]
    [InlineData("%%MatrixMarket matrix array real general\n", "line 1: only Matrix Market's")]
    [InlineData("3 2\n2\n1 9\n2\n", "line 3: the METIS neighbour '9'")]
    [InlineData("2000000000 9\n2\n1 3\n", "2 rows list 3 neighbours, not 18")]
    [InlineData("3 1\n2\n3\n\n", "some edge is in only one")]
    [InlineData("graph [\nedge [\nsource 1 ]\n]", "line 2: the edge lacks")]
    [InlineData("graph [\nedge [ source 1", "line 2: the file ends before the ] of 'edge'")]
    [InlineData("graph [ ]\n]", "line 2: this ] closes no")]
    public void Errors_name_the_line_and_the_cause(string text, string expected) => Assert.Contains(
        expected, Assert.Throws<BadInputException>(Inputs.Source(Named("in.graph", text)).Events).Message);

    [Fact]
    public void A_large_star_is_told_from_its_start_and_spans_batches()
    {
        var leaves = Enumerable.Range(2, 140_000).ToList();
        string text = $"140001 140000\n{string.Join(' ', leaves)}\n{string.Concat(leaves.Select(_ => "1\n"))}";
        Assert.Equal(string.Join(' ', leaves.Select(leaf => $"1>{leaf}")), Inputs.Source(text).Events());
    }

    private static InputFile Named(string name, string text) =>
        new(name, new MemoryStream(Encoding.UTF8.GetBytes(text)));
}
