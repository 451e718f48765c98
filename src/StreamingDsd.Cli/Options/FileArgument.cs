using System.CommandLine;
using StreamingDsd.Pipeline;

namespace StreamingDsd.Cli.Options;

internal sealed class FileArgument : Argument<string>
{
    public FileArgument()
        : base("FILE")
    {
        Description = "An edge list, JSON Lines, Matrix Market, METIS or GML, also compressed; - for standard input.";

        // The parser takes a mistyped option for the file, and would then complain of the real file.
        Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', _, ..] option }])
            {
                result.AddError($"There is no option {SafeText.Quote(option)}.");
            }
        });
    }
}
