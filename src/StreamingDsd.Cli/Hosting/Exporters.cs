using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using StreamingDsd.Pipeline.Monitoring;

namespace StreamingDsd.Cli.Hosting;

/// <summary>OpenTelemetry: the run's metrics and the runtime's for Prometheus, and those and spans over OTLP.</summary>
internal sealed class Exporters : IDisposable
{
    private const string RuntimeMeter = "System.Runtime";

    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(3);

    private readonly OtlpFailures? failures;
    private readonly MeterProvider metrics;
    private readonly TracerProvider? traces;

    public Exporters(bool isScraped, OtlpRequest otlp, Action<string> notice)
    {
        failures = otlp.Metrics || otlp.Traces ? new OtlpFailures(notice) : null;
        var meters = Sdk.CreateMeterProviderBuilder()
            .SetResourceBuilder(Identity())
            .AddMeter(Instruments.Scope, RuntimeMeter);
        if (isScraped)
        {
            meters.AddPrometheusExporter(options =>
            {
                options.ScopeInfoEnabled = false;
                options.ScrapeResponseCacheDurationMilliseconds = 0;
            });
        }

        metrics = (otlp.Metrics ? meters.AddOtlpExporter() : meters).Build();
        traces = !otlp.Traces ? null : Sdk.CreateTracerProviderBuilder()
            .SetResourceBuilder(Identity())
            .AddSource(Instruments.Scope)
            .AddOtlpExporter()
            .Build();
    }

    /// <summary>Makes the handler of /metrics from an empty branch of the server.</summary>
    public RequestDelegate Scraping(IApplicationBuilder branch) => OtlpRequest.IsSdkDisabled
        ? context => context.Refuse(StatusCodes.Status404NotFound, "OTEL_SDK_DISABLED has turned the metrics off")
        : branch.UseOpenTelemetryPrometheusScrapingEndpoint(
            metrics, predicate: _ => true, path: null, configureBranchedPipeline: null, optionsName: null).Build();

    /// <summary>Sends what is left, but does not wait long for a collector.</summary>
    public void Dispose()
    {
        if (!Task.WaitAll([Task.Run(metrics.Dispose), Task.Run(() => traces?.Dispose())], ClosingTime))
        {
            failures?.Warn("no answer before the exit");
        }

        failures?.Dispose();
    }

    // The variables come last, so that OTEL_SERVICE_NAME wins.
    private static ResourceBuilder Identity() => ResourceBuilder.CreateEmpty()
        .AddService("dsd", serviceVersion: typeof(Exporters).Assembly.GetName().Version?.ToString(3))
        .AddTelemetrySdk()
        .AddEnvironmentVariableDetector();
}
