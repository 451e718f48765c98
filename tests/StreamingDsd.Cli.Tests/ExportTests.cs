using System.Xml.Linq;

namespace StreamingDsd.Cli.Tests;

public class ExportTests
{
    private const string Graph = "a,\"<&\"\"\\\",1\na,\u001Bc,2\n\u001Bc,\"<&\"\"\\\",3\nx,y,1\na,x,0.5\n";

    [Theory]
    [InlineData("solve -")]
    [InlineData("replay - --top 1 --every 1")]
    public async Task Dot_holds_the_last_groups_with_their_edges(string command)
    {
        var outcome = await Dsd.Run($"{command} --density weight --algorithm exact --output dot", Graph);

        Assert.Equal(
            """
            graph dsd {
              subgraph cluster_1 {
                label="rank 1, id 1, density 2";
                "\\u001Bc";
                "<&\"\\" [label="<&amp;\"\\"];
                "a";
                "\\u001Bc" -- "<&\"\\" [label="3"];
                "\\u001Bc" -- "a" [label="2"];
                "<&\"\\" -- "a" [label="1"];
              }
            }

            """,
            outcome.Output);
    }

    [Fact]
    public async Task GraphML_is_read_back_with_the_same_density()
    {
        var exported = await Dsd.Run("solve - --top 2 --density weight --output graphml", Graph);
        var solved = await Dsd.Run("solve - --density weight --output csv", exported.Output);

        Assert.Equal(4, XDocument.Parse(exported.Output).Descendants().Count(part => part.Name.LocalName == "edge"));
        Assert.Contains("1,1,2,3,3,\"<&\"\"\\\"\n", solved.Output);
    }

    [Fact]
    public async Task Equal_ids_in_different_graphs_stay_apart()
    {
        var outcome = await Dsd.Run("replay - --graph-by 3 --output graphml", "a/b,c,x\nb,c,x/a\n");

        Assert.Equal(
            ["x/a/b", "x/c", "x/a/b~", "x/a/c"],
            XDocument.Parse(outcome.Output).Descendants()
                .Where(part => part.Name.LocalName == "node").Select(node => (string?)node.Attribute("id")));
    }
}
