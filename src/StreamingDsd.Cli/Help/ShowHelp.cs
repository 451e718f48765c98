using System.CommandLine;
using System.CommandLine.Invocation;

namespace StreamingDsd.Cli.Help;

/// <summary>What <c>--help</c> does. The parser's own help has neither headings nor examples.</summary>
internal sealed class ShowHelp : SynchronousCommandLineAction
{
    private const int UsualWidth = 80;
    private const int LeastWidth = 60;
    private const int GreatestWidth = 120;

    public override bool ClearsParseErrors => true;

    private static int Width =>
        int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out int columns) ? columns
        : !Console.IsOutputRedirected && Console.WindowWidth > 0 ? Console.WindowWidth
        : UsualWidth;

    public override int Invoke(ParseResult parseResult)
    {
        var output = StandardOutput.OpenText();
        new HelpPage(output, Math.Clamp(Width, LeastWidth, GreatestWidth)).Write(parseResult.CommandResult.Command);
        output.Flush();
        return ExitCode.Done;
    }
}
