using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using StreamingDsd.Pipeline.Monitoring;
using StreamingDsd.Pipeline.Verification;

namespace StreamingDsd.Cli.Hosting;

/// <summary>How the run is doing: in full for people, and as yes or no for probes.</summary>
internal sealed class StatusRoutes(RunMonitor monitor)
{
    public Task Health(HttpContext context) => monitor.Watchdog.Problem is string problem
        ? context.Reply(StatusCodes.Status503ServiceUnavailable, problem)
        : context.Reply(StatusCodes.Status200OK, "ok");

    public Task Readiness(HttpContext context)
    {
        var state = monitor.State;
        bool isReady = state is RunState.Running or RunState.Finished;
        return context.Reply(isReady ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable, Spell(state));
    }

    public Task Status(HttpContext context)
    {
        var (statistics, problem) = (monitor.Statistics, monitor.Watchdog.Problem);
        return context.Reply(new JsonObject
        {
            ["state"] = Spell(monitor.State),
            ["input"] = monitor.Input,
            ["graphBy"] = monitor.GraphBy,
            ["events"] = statistics.Events,
            ["selfLoops"] = statistics.SelfLoops,
            ["late"] = statistics.Late,
            ["bad"] = monitor.BadRecords.Count,
            ["uptimeSeconds"] = monitor.Uptime.TotalSeconds,
            ["consumerLag"] = monitor.ConsumerLag,
            ["eventTimeLagSeconds"] = monitor.EventTimeLag?.TotalSeconds,
            ["checkpointAgeSeconds"] = monitor.CheckpointAge?.TotalSeconds,
            ["healthy"] = problem is null,
            ["problem"] = problem,
            ["verification"] = statistics.Verification is VerificationTally tally ? tally.ToJson() : null,
        });
    }

    private static string Spell(RunState state) => state.ToString().ToLowerInvariant();
}
