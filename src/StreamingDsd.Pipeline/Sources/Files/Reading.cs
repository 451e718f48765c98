using StreamingDsd.Pipeline.Input;

namespace StreamingDsd.Pipeline.Sources.Files;

/// <summary>One pass over one file: how to read it, and whom to tell what is wrong with it.</summary>
internal sealed record Reading(InputFile Input, InputOptions Options, BadRecords BadRecords, Action<string> Notice)
{
    /// <summary>Tells the user something about the file.</summary>
    public void Tell(string message) => Notice($"{Input.Name}: {message}");

    public BadInputException Refusal(string message) => new($"{Input.Name}: {message}");

    /// <summary>Runs a step whose refusals do not know the file's name.</summary>
    public T Named<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (BadInputException error)
        {
            throw Refusal(error.Message);
        }
    }
}
