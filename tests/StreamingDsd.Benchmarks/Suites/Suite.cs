using System.CommandLine;
using StreamingDsd.Benchmarks.Measuring;

namespace StreamingDsd.Benchmarks.Suites;

/// <summary>A subcommand that prints tables under a line naming the machine.</summary>
internal abstract class Suite : Command
{
    protected Suite(string name, string description)
        : base(name, description) => SetAction(arguments =>
        {
            Console.WriteLine(Machine.Describe());
            Run(arguments);
        });

    protected abstract void Run(ParseResult arguments);

    /// <summary>Adds an option whose value is a number in a range.</summary>
    protected Option<int> AddNumber(string name, string description, int unset, int least, int most)
    {
        var option = new Option<int>(name) { Description = description, DefaultValueFactory = _ => unset };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out int n) && (n < least || n > most))
            {
                result.AddError($"{name} must be from {least} to {most}.");
            }
        });
        Add(option);
        return option;
    }

    /// <summary>Adds an option that picks some of the names, and by default all.</summary>
    protected Option<string[]> AddFilter(string name, string description, string[] names)
    {
        var option = new Option<string[]>(name) { Description = description, DefaultValueFactory = _ => names };
        Add(option.AcceptOnlyFromAmong(names));
        return option;
    }
}
