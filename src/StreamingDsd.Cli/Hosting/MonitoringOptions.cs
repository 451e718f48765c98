namespace StreamingDsd.Cli.Hosting;

/// <summary>How a run is to be watched.</summary>
/// <param name="Listen">Where to serve HTTP; null for nowhere.</param>
/// <param name="Token">The bearer token that the API and the metrics ask for; null for none.</param>
/// <param name="Holds">Whether to go on serving after the input has ended.</param>
/// <param name="StuckAfter">How long a stage with work may go without progress and still be healthy.</param>
/// <param name="Otlp">What to send to a collector.</param>
internal sealed record MonitoringOptions(
    ListenAddress? Listen, string? Token, bool Holds, TimeSpan StuckAfter, OtlpRequest Otlp)
{
    public bool IsWatched => Listen is not null || Otlp.IsAny;
}
