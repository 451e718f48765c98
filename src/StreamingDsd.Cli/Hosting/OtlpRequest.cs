namespace StreamingDsd.Cli.Hosting;

/// <summary>Which signals the standard OTEL_ variables ask to have sent. The exporter reads the details.</summary>
internal sealed record OtlpRequest(bool Metrics, bool Traces)
{
    /// <summary>Whether the user has turned OpenTelemetry off altogether.</summary>
    public static bool IsSdkDisabled => bool.TryParse(Variable("SDK_DISABLED"), out bool isDisabled) && isDisabled;

    public static OtlpRequest FromEnvironment() => new(IsAskedFor("METRICS"), IsAskedFor("TRACES"));

    private static bool IsAskedFor(string signal) =>
        !IsSdkDisabled && (Variable($"{signal}_EXPORTER") is string exporters
            ? exporters.Contains("otlp", StringComparison.OrdinalIgnoreCase)
            : (Variable($"EXPORTER_OTLP_{signal}_ENDPOINT") ?? Variable("EXPORTER_OTLP_ENDPOINT")) is not null);

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable($"OTEL_{name}") is { Length: > 0 } value ? value : null;
}
