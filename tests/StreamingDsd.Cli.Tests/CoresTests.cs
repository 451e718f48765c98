namespace StreamingDsd.Cli.Tests;

public class CoresTests
{
    [Fact]
    public async Task Cores_are_listed_highest_first_and_a_self_loop_is_skipped()
    {
        var outcome = await Dsd.Run("cores -", "c,b\nb,a\na,c\na,a\n=é,a\n");
        Assert.Equal((0, "vertex,core\na,2\nb,2\nc,2\n'=é,1\n"), (outcome.ExitCode, outcome.Output));
        Assert.Contains("4 events, 1 skipped", outcome.Errors);
    }

    [Fact]
    public async Task Deletes_apply_and_times_are_not_read()
    {
        var outcome = await Dsd.Run("cores -", "from,to,time,op\na,b,1,+\nb,c,soon,+\nb,a,3,-\n");
        Assert.Equal("vertex,core\nb,1\nc,1\n", outcome.Output);
    }
}
