using System.ComponentModel;
using System.Diagnostics;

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

    private static async Task<string> Kcat(string[] arguments, string input = "")
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var kcat = Start(arguments);
        try
        {
            kcat.StandardInput.Write(input);
            kcat.StandardInput.Close();
            string output = await kcat.StandardOutput.ReadToEndAsync(patience.Token);
            await kcat.WaitForExitAsync(patience.Token);
            Assert.Equal(0, kcat.ExitCode);
            return output;
        }
        finally
        {
            kcat.Kill();
        }
    }

    private static Process Start(string[] arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo("kcat", arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            })!;
        }
        catch (Win32Exception) when (Environment.GetEnvironmentVariable("CI") != "true")
        {
            Assert.Skip("kcat is not installed.");
            throw;
        }
    }
}
