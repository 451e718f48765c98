using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using StreamingDsd.Pipeline.Monitoring;
using StreamingDsd.Pipeline.Output;
using StreamingDsd.Pipeline.Reports;

namespace StreamingDsd.Cli.Hosting;

/// <summary>The latest report of a graph, and the list of graphs.</summary>
internal sealed class ReportRoutes(LatestReports reports)
{
    private const int MostGraphsListed = 100;

    public async Task TopK(HttpContext context)
    {
        string? graph = context.Parameter("graph");
        if (reports.Find(graph) is not Report report)
        {
            await context.Refuse(
                StatusCodes.Status404NotFound,
                graph is null ? "there is no report yet" : "that graph has no report here; see /api/graphs");
            return;
        }

        context.Response.ContentType = Replies.JsonType;
        ReportJson.Write(report, context.Response.BodyWriter);
        await context.Response.BodyWriter.FlushAsync();
    }

    public Task Graphs(HttpContext context)
    {
        string search = context.Parameter("search") ?? "";
        Report[] found = reports.All
            .Where(report => report.Graph?.Contains(search, StringComparison.OrdinalIgnoreCase) is true).ToArray();
        var listed = LatestReports.DensestFirst(found).Take(MostGraphsListed).Select(report => new JsonObject
        {
            ["graph"] = report.Graph,
            ["position"] = report.Position,
            ["density"] = LatestReports.TopDensity(report),
        });
        return context.Reply(new JsonObject { ["graphs"] = new JsonArray([.. listed]), ["total"] = found.Length });
    }
}
