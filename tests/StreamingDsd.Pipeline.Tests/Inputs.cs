using System.Text;
using StreamingDsd.Pipeline.Input;
using StreamingDsd.Pipeline.Sources;

namespace StreamingDsd.Pipeline.Tests;

/// <summary>Makes sources out of text, and text out of sources.</summary>
internal static class Inputs
{
    public static InputFile File(string text) => new("in", new MemoryStream(Encoding.UTF8.GetBytes(text)));

    public static FileSource Source(string text, InputOptions? options = null) => Source(File(text), options);

    public static FileSource Source(InputFile input, InputOptions? options = null) =>
        new(input, options ?? new InputOptions(), new BadRecords(skip: false, Ignore), Ignore);

    /// <summary>All events, as in <c>a>b@5 -a>b</c>: an edge at five seconds, then its delete.</summary>
    public static string Events(this IEventSource source)
    {
        var events = new List<string>();
        for (var batch = new EventBatch(); source.Read(batch, TestContext.Current.CancellationToken); batch.Clear())
        {
            events.AddRange(Enumerable.Range(0, batch.Count).Select(i => Describe(batch[i])));
        }

        return string.Join(' ', events);
    }

    public static Subgraph Group(long id, params string[] members) => new(id, 1, members.Length, [.. members]);

    public static void Ignore(string notice)
    {
    }

    private static string Describe(EdgeEvent edge) =>
        $"{(edge.IsDelete ? "-" : "")}{Encoding.UTF8.GetString(edge.Source)}>{Encoding.UTF8.GetString(edge.Target)}"
        + (edge.Weight == 1 ? "" : FormattableString.Invariant($"*{edge.Weight}"))
        + (edge.Time is { } time ? $"@{(time - DateTimeOffset.UnixEpoch).TotalSeconds}" : "");
}
