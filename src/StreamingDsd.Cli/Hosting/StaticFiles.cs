using System.Reflection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;

namespace StreamingDsd.Cli.Hosting;

/// <summary>The dashboard's files, which are resources of this assembly.</summary>
internal static class StaticFiles
{
    private const string Folder = "dashboard";

    private static readonly Assembly Home = typeof(StaticFiles).Assembly;
    private static readonly FileExtensionContentTypeProvider Types = new();

    public static IEnumerable<KeyValuePair<string, RequestDelegate>> Routes() =>
        from name in Home.GetManifestResourceNames()
        where name.StartsWith($"{Folder}/", StringComparison.Ordinal)
        let path = name[Folder.Length..].Replace('\\', '/')
        from alias in path == "/index.html" ? [path, "/"] : new[] { path }
        select KeyValuePair.Create<string, RequestDelegate>(alias, context => Send(name, context.Response));

    private static async Task Send(string name, HttpResponse response)
    {
        string type = Types.TryGetContentType(name, out string? known) ? known : "application/octet-stream";
        response.ContentType = type.StartsWith("text/", StringComparison.Ordinal) ? $"{type}; charset=utf-8" : type;
        await using var content = Home.GetManifestResourceStream(name)!;
        response.ContentLength = content.Length;
        await content.CopyToAsync(response.Body);
    }
}
