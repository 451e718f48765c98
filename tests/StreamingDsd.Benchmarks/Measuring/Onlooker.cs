using System.Net;
using System.Net.ServerSentEvents;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace StreamingDsd.Benchmarks.Measuring;

/// <summary>Asks of a <c>dsd --listen</c> what an open dashboard and an eager Prometheus would.</summary>
internal sealed class Onlooker : IDisposable
{
    private static readonly TimeSpan PollTime = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RedrawTime = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RetryTime = TimeSpan.FromMilliseconds(20);

    private readonly CancellationTokenSource leaving = new();
    private readonly HttpClient client;
    private readonly Task<int>[] errands;
    private long selected;

    public Onlooker(int port)
    {
        client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://127.0.0.1:{port}") };
        errands =
        [
            Repeat(() => "/api/updates", PollTime, SelectRankOne),
            Repeat(() => $"/api/edges?id={selected}", RedrawTime, Discard),
            Repeat(() => "/api/status", PollTime, Discard),
            Repeat(() => "/metrics", PollTime, Discard),
        ];
    }

    public static int FindFreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>Stops asking, and makes sure that the run was really watched.</summary>
    public void Leave()
    {
        leaving.Cancel();
        if (Task.WhenAll(errands).GetAwaiter().GetResult().Contains(0))
        {
            throw new DisagreementException("dsd ended before it answered. Raise --events.");
        }
    }

    public void Dispose()
    {
        leaving.Cancel();
        client.Dispose();
        leaving.Dispose();
    }

    private static Task Discard(Stream answer, CancellationToken left) => answer.CopyToAsync(Stream.Null, left);

    private async Task SelectRankOne(Stream updates, CancellationToken left)
    {
        await foreach (var update in SseParser.Create(updates).EnumerateAsync(left))
        {
            selected = (long?)JsonNode.Parse(update.Data)!["subgraphs"]!.AsArray().FirstOrDefault()?["id"] ?? 0;
        }
    }

    private async Task<int> Repeat(Func<string> path, TimeSpan pause, Func<Stream, CancellationToken, Task> read)
    {
        int answers = 0;
        for (var left = leaving.Token; !left.IsCancellationRequested;)
        {
            try
            {
                await using var answer = await client.GetStreamAsync(path(), left);
                answers++;
                await read(answer, left);
            }
            catch (Exception error) when (error is HttpRequestException or IOException or OperationCanceledException)
            {
                // The server is not up yet, or no longer, or the group has gone.
            }

            await Task.Delay(answers == 0 ? RetryTime : pause, left)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return answers;
    }
}
