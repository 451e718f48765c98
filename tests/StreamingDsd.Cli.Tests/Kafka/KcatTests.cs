namespace StreamingDsd.Cli.Tests.Kafka;

public sealed class KcatTests
{
    [Fact]
    public async Task Records_from_kcat_are_consumed_and_kcat_reads_reports_and_dead_letters()
    {
        using var broker = new Broker();
        string events = broker.CreateTopic(), reports = broker.CreateTopic(), letters = broker.CreateTopic();
        await Kcat(
            ["-b", broker.Address, "-P", "-t", events, "-K", "="],
            "eu=a,b\neu=b c\neu={oops\neu={\"source\":\"c\",\"target\":\"a\"}\n");

        var outcome = await Dsd.Run(
            $"consume --brokers {broker.Address} --topic {events} --until-end --graph-by @key " +
            $"--output-topic {reports} --dead-letter-topic {letters}");

        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains("\"edges\":3,\"members\":[\"a\",\"b\",\"c\"]", outcome.Output);
        string[] read = ["-b", broker.Address, "-C", "-e", "-q", "-t"];
        Assert.Equal(outcome.Output.ReplaceLineEndings("\n"), await Kcat([.. read, reports]));
        Assert.Matches(
            @"^eu \{oops dsd.cause=the JSON is broken.*dsd.offset=2,",
            await Kcat([.. read, letters, "-f", "%k %s %h"]));
    }

    private static Task<string> Kcat(string[] arguments, string input = "") =>
        ExternalTool.Run("kcat", arguments, input);
}
