using StreamingDsd.Pipeline.Monitoring;

namespace StreamingDsd.Cli.Hosting;

/// <summary>
/// All that watches a run. ASP.NET Core and OpenTelemetry are reached only through it, so other runs load neither.
/// </summary>
internal sealed class Observatory : IDisposable
{
    private readonly Exporters exporters;
    private readonly WebServer? server;

    public Observatory(MonitoringOptions options, RunMonitor monitor, Action<string> notice)
    {
        Monitor = monitor;
        exporters = new Exporters(isScraped: options.Listen is not null, options.Otlp, notice);
        if (options.Listen is not ListenAddress address)
        {
            return;
        }

        server = new WebServer(address, options.Token, monitor, exporters);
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
        exporters.Dispose();
        Monitor.Dispose();
    }
}
