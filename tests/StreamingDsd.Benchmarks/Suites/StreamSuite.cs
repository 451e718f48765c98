using System.CommandLine;
using StreamingDsd.Benchmarks.Streams;

namespace StreamingDsd.Benchmarks.Suites;

/// <summary>A suite that runs on generated streams or on files.</summary>
internal abstract class StreamSuite : Suite
{
    private readonly Argument<string[]> streams = new("streams")
    {
        Description = $"Generated streams: {string.Join(", ", GeneratedStreams.Names)}.",
        DefaultValueFactory = _ => ["power-law"],
    };

    private readonly Option<int> windowOption;
    private readonly Option<int> top;

    protected StreamSuite(string name, string description)
        : base(name, description)
    {
        Add(streams.AcceptOnlyFromAmong([.. GeneratedStreams.Names]));
        windowOption = AddNumber("--window", "How many events the window holds.", 100_000);
        top = AddNumber("--top", "How many subgraphs to keep.", Workload.DefaultTop);
    }

    /// <summary>Loads the streams that the user named, one at a time.</summary>
    protected IEnumerable<Workload> Workloads(ParseResult arguments)
    {
        Window window = Window.OfEvents(arguments.GetRequiredValue(windowOption));
        return arguments.GetRequiredValue(streams)
            .Select(stream => Workload.Load(stream, window, arguments.GetValue(top)));
    }
}
