using System.Text.Json;

namespace StreamingDsd.Cli.Tests.Hosting;

public sealed class JsonLogTests
{
    [Fact]
    public async Task Every_line_is_an_object_and_the_summary_has_its_figures()
    {
        Outcome outcome = await Dsd.Run(
            "replay - --log-format json --on-error skip --listen 0.0.0.0:0", "a,b\nb,c\nc,a\na,a\nlonely\n");

        JsonElement[] lines = Parse(outcome);

        Assert.All(lines, line => Assert.Equal(TimeSpan.Zero, line.GetProperty("time").GetDateTimeOffset().Offset));
        Assert.Equal(["info", "warning", "info", "info", "info"], lines.Select(line => $"{line.GetProperty("level")}"));
        Assert.StartsWith("anyone who can reach", lines[1].GetProperty("message").GetString());
        Assert.Contains("\"events\":3,\"selfLoops\":1,\"late\":0,\"bad\":1,", lines[3].GetRawText());
        Assert.Equal(1, lines[4].GetProperty("checks").GetInt32());
    }

    [Theory]
    [InlineData("replay absent\"file --log-format json", "absent\"file")]
    [InlineData("consume --log-format=json --nonsense", "--nonsense")]
    public async Task The_final_error_is_an_object_too(string commandLine, string cause)
    {
        Outcome outcome = await Dsd.Run(commandLine);

        JsonElement line = Assert.Single(Parse(outcome));

        Assert.Equal((2, "error"), (outcome.ExitCode, line.GetProperty("level").GetString()));
        Assert.Contains(cause, line.GetProperty("message").GetString());
    }

    private static JsonElement[] Parse(Outcome outcome) => (outcome with { Output = outcome.Errors }).Reports;
}
