using System.CommandLine;
using StreamingDsd.Cli.Options;
using StreamingDsd.Pipeline;
using StreamingDsd.Solvers;

namespace StreamingDsd.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        var root = new RootCommand("Follows a stream of edges and keeps its densest groups in a sliding window.");
        root.Add(new ReplayCommand());
        root.Add(new ConsumeCommand());
        root.Add(new SolveCommand());
        root.Add(new CoresCommand());
        root.Add(new GenerateCommand());
        root.Add(new PublishCommand());
        root.Add(new DemoCommand());

        // Without response files, a value may start with @.
        var arguments = root.Parse(
            args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        Messages.AreJson = MonitoringFlags.AsksForJsonLogs(arguments);
        try
        {
            return arguments.Errors.Count > 0
                ? throw BadUsage(arguments)
                : arguments.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (IOException error) when (StandardOutput.IsClosedPipe(error))
        {
            return ExitCode.Done;
        }
        catch (Exception error)
        {
            Messages.WriteError(error switch
            {
                BadInputException or SolveRefusedException or RunFailedException => error.Message,
                OutOfMemoryException => "out of memory. Use a smaller window or input, or give dsd more memory.",
                IOException or UnauthorizedAccessException => $"reading or writing failed: {error.Message}",
                _ => $"{error.Message} ({error.GetType().Name} in {error.TargetSite?.Name})",
            });
            return error is BadInputException or SolveRefusedException ? ExitCode.BadInput : ExitCode.Failure;
        }
    }

    private static BadInputException BadUsage(ParseResult arguments)
    {
        var command = arguments.CommandResult.Command;
        string mistakes = string.Join(' ', arguments.Errors.Select(error => error.Message).Distinct());
        return new($"{mistakes} See 'dsd {(command is RootCommand ? "" : command.Name + " ")}--help'.");
    }
}
