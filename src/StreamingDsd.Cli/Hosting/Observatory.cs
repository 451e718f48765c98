using StreamingDsd.Pipeline.Monitoring;

namespace StreamingDsd.Cli.Hosting;

/// <summary>All that watches a run. ASP.NET Core is reached only through it, so other runs never load that.</summary>
internal sealed class Observatory : IDisposable
{
    private readonly WebServer? server;

    public Observatory(MonitoringOptions options, RunMonitor monitor)
    {
        Monitor = monitor;
        if (options.Listen is not ListenAddress address)
        {
            return;
        }

        server = new WebServer(address, options.Token, monitor);
        Messages.Write($"dashboard at {server.Url}");
        if (!address.IsLoopback && options.Token is null)
        {
            Messages.Write(
                $"warning: anyone who can reach {address.Host} can read the groups' members. " +
                "Set a token with --token-file or DSD_TOKEN.");
        }
    }

    public RunMonitor Monitor { get; }

    public void Dispose()
    {
        server?.Dispose();
        Monitor.Dispose();
    }
}
