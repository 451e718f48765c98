using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace StreamingDsd.Cli.Tests.Deploy;

/// <summary>A real Prometheus on a free port of loopback, which scrapes one target.</summary>
internal sealed partial class Prometheus : IDisposable
{
    public const string Job = "dsd";

    private readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(2));
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Process server;
    private readonly Task<string> address;

    /// <param name="target">The server whose /metrics it scrapes.</param>
    /// <param name="directory">For its config and data.</param>
    public Prometheus(Uri target, string directory)
    {
        string config = Path.Combine(directory, "prometheus.yml");
        File.WriteAllText(config, $"""
            scrape_configs:
              - job_name: {Job}
                scrape_interval: 1s
                static_configs:
                  - targets: ["{target.Authority}"]
            """);
        server = ExternalTool.Start(
            "prometheus",
            $"--config.file={config}",
            $"--storage.tsdb.path={Path.Combine(directory, "series")}",
            "--web.listen-address=127.0.0.1:0");
        address = ReadAddress();
    }

    /// <summary>Whether a query has a value now. One that Prometheus refuses fails the test.</summary>
    public async Task<bool> HasData(string query)
    {
        using var response = await client.GetAsync(
            $"http://{await address}/api/v1/query?query={Uri.EscapeDataString(query)}", patience.Token);
        string body = await response.Content.ReadAsStringAsync(patience.Token);
        Assert.True(response.IsSuccessStatusCode, $"{query}: {body}");
        return JsonNode.Parse(body)!["data"]!["result"]!.AsArray().Any(one => (string?)one!["value"]![1] != "NaN");
    }

    public void Dispose()
    {
        server.Kill();
        server.WaitForExit();
        server.Dispose();
        client.Dispose();
        patience.Dispose();
    }

    [GeneratedRegex(@"Listening on.*address=(\S+)")]
    private static partial Regex Listening();

    private async Task<string> ReadAddress()
    {
        string log = "";
        while (!log.Contains("Server is ready", StringComparison.Ordinal) || !Listening().IsMatch(log))
        {
            log += (await server.StandardError.ReadLineAsync(patience.Token) ?? throw new IOException(log)) + '\n';
        }

        _ = server.StandardError.ReadToEndAsync(patience.Token);
        return Listening().Match(log).Groups[1].Value;
    }
}
