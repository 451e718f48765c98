using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace StreamingDsd.Cli.Hosting;

/// <summary>What the routes have in common.</summary>
internal static class Replies
{
    public const string JsonType = "application/json; charset=utf-8";

    /// <summary>A parameter of the query string; null if it is absent.</summary>
    public static string? Parameter(this HttpContext context, string name) =>
        context.Request.Query[name].FirstOrDefault();

    public static Task Reply(this HttpContext context, JsonNode body)
    {
        context.Response.ContentType = JsonType;
        return context.Response.WriteAsync(body.ToJsonString());
    }

    public static Task Reply(this HttpContext context, int status, string text)
    {
        (context.Response.StatusCode, context.Response.ContentType) = (status, "text/plain; charset=utf-8");
        return context.Response.WriteAsync($"{text}\n");
    }

    public static Task Refuse(this HttpContext context, int status, string reason)
    {
        context.Response.StatusCode = status;
        return context.Reply(new JsonObject { ["error"] = reason });
    }
}
