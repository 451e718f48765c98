using System.CommandLine;
using System.Diagnostics;
using StreamingDsd.Cli.Options;
using StreamingDsd.Cli.Terminal;
using StreamingDsd.Pipeline;
using StreamingDsd.Pipeline.Input;
using StreamingDsd.Pipeline.Output;
using StreamingDsd.Pipeline.Sources;
using StreamingDsd.Solvers;

namespace StreamingDsd.Cli;

/// <summary><c>dsd solve</c>: the densest subgraphs of a whole file's graph.</summary>
internal sealed class SolveCommand : Command
{
    private readonly FileArgument file = new();
    private readonly ValueOption top = new("--top", "K", "How many disjoint subgraphs to find.", "1");
    private readonly SolverFlags solverFlags;
    private readonly InputFlags inputFlags;

    private readonly ValueOption output =
        new("--output", "jsonl|csv|table", "The format of the result. [default: table on a terminal, else jsonl]");

    public SolveCommand()
        : base("solve", "Find the densest subgraphs of one static graph.")
    {
        Add(file);
        Add(top);
        solverFlags = new SolverFlags(this, offersSnowball: false);
        Add(output);
        inputFlags = new InputFlags(this);
        SetAction(Run);
    }

    private static Solution Solve(StaticGraph graph, SolveOptions options, StatusLine status, CancellationToken stop)
    {
        // The display may pair a stage with the share of the one before, for one frame.
        (string stage, double share) = ("solving", 0);
        var context = new SolveContext
        {
            Cancellation = stop,
            Notice = status.Notice,
            Progress = (name, done) => (stage, share) = (name, done),
        };
        var clock = Stopwatch.StartNew();
        return status.Watch(
            () => Solver.Solve(graph, options, context),
            () => $"{stage}: {share * 100:F0}%, {clock.Elapsed.TotalSeconds:F0} s",
            stop);
    }

    private static void Write(string format, StaticGraph graph, Solution solution)
    {
        switch (format)
        {
            case "jsonl":
                SolutionOutput.WriteJson(graph, solution, StandardOutput.Open());
                break;
            case "csv":
                SolutionOutput.WriteCsv(solution, StandardOutput.OpenText());
                break;
            default:
                SolutionOutput.WriteTable(graph, solution, StandardOutput.OpenText());
                break;
        }
    }

    private int Run(ParseResult arguments)
    {
        long started = Stopwatch.GetTimestamp();
        string format = output.Choice(arguments) ?? (Console.IsOutputRedirected ? "jsonl" : "table");
        int ranks = (int)top.Read(arguments, "a whole number from 1", text => Quantities.Count(text, int.MaxValue))!;
        SolveOptions options = solverFlags.Read(arguments, ranks)!;
        bool usesWeights = options.Density.Equals(DensityMeasure.Weight);

        var status = new StatusLine(file.IsTyped(arguments));
        var badRecords = inputFlags.ReadErrorPolicy(arguments, status.Notice);
        var inputOptions = inputFlags.Read(arguments, TimeUse.Ignored, usesWeights);
        using var input = file.Open(arguments);
        var source = new FileSequence(input, inputOptions, badRecords, status.Notice);
        var statistics = new RunStatistics();
        using var stop = new StopSignal();
        try
        {
            StaticGraph graph = status.Watch(
                () => GraphLoader.Load(source, usesWeights, statistics, stop.Token),
                () => $"reading: {(statistics.Progress is >= 0 and double share ? $"{share * 100:F0}%, " : "")}" +
                    $"{statistics.Events:N0} events",
                stop.Token);
            Write(format, graph, Solve(graph, options, status, stop.Token));
        }
        catch (OperationCanceledException)
        {
            Messages.Write("stopped before there was a result");
            return ExitCode.Failure;
        }

        Messages.Summarize(input.Name, statistics, badRecords, Stopwatch.GetElapsedTime(started), wasStopped: false);
        return ExitCode.Done;
    }
}
