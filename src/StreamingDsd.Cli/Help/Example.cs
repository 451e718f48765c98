namespace StreamingDsd.Cli.Help;

/// <summary>A command line that runs from the root of the repository, and what it is for.</summary>
internal sealed record Example(string Purpose, string CommandLine);

/// <summary>A command whose help ends with examples.</summary>
internal interface IHasExamples
{
    Example[] Examples { get; }
}
