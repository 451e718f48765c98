using System.CommandLine;
using StreamingDsd.Pipeline;

namespace StreamingDsd.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        var root = new RootCommand("Follows a stream of edges and keeps its densest groups in a sliding window.");
        root.Add(new GenerateCommand());

        try
        {
            return root.Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (BadInputException error)
        {
            Console.Error.WriteLine($"dsd: {error.Message}");
            return ExitCode.BadInput;
        }
    }
}
