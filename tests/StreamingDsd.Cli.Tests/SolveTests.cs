namespace StreamingDsd.Cli.Tests;

public class SolveTests
{
    private const string Graph = "b,a,1\nb,c,1\nc,a,1\n=x,y,5\ny,=x,4\n";

    [Theory]
    [InlineData(
        "solve -",
        """{"graph":{"vertices":5,"edges":4},"upperBound":1,"subgraphs":""" +
        """[{"id":1,"rank":1,"density":1,"vertices":3,"edges":3,"members":["a","b","c"]}]}""" + "\n")]
    [InlineData(
        "solve - --density weight --output csv",
        "id,rank,density,vertices,edges,member\n1,1,4.5,2,1,'=x\n1,1,4.5,2,1,y\n")]
    public async Task The_result_is_printed_in_full(string commandLine, string expected)
    {
        var outcome = await Dsd.Run(commandLine, Graph);
        Assert.Equal((0, expected), (outcome.ExitCode, outcome.Output));
    }

    [Theory]
    [InlineData("--top 5 --output table", "2         2      0.50         2         1  =x, y")]
    [InlineData("--containing y", "\"density\":0.8,")]
    [InlineData("--density mean:-inf --algorithm gen-peel", "\"density\":2,")]
    public async Task Options_reach_the_solver(string options, string expected) =>
        Assert.Contains(expected, (await Dsd.Run($"solve - {options}", Graph)).Output);

    [Theory]
    [InlineData("--density mean:0", "gen-peel")]
    [InlineData("--density cube", "--density 'cube'")]
    [InlineData("--algorithm snowball", "must be one of exact, goldberg")]
    [InlineData("--epsilon 1", "--algorithm bahmani")]
    [InlineData("--containing a,nobody", "the vertex 'nobody'")]
    public async Task A_mistake_gets_its_remedy(string options, string expected)
    {
        var outcome = await Dsd.RunOnFile($"solve {options}", Graph);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(expected, outcome.Errors);
    }

    [Fact]
    public async Task An_empty_input_has_an_empty_result()
    {
        var outcome = await Dsd.Run("solve -", "# nothing\n");
        Assert.Equal("""{"graph":{"vertices":0,"edges":0},"upperBound":0,"subgraphs":[]}""", outcome.Output.Trim());
        Assert.Contains("holds no events", outcome.Errors);
    }
}
