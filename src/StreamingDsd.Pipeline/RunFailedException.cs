namespace StreamingDsd.Pipeline;

/// <summary>A failure that is no fault of the input or the options. The message is ready for the user.</summary>
internal sealed class RunFailedException(string message) : Exception(message);
