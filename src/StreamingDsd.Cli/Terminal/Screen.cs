namespace StreamingDsd.Cli.Terminal;

internal static class Screen
{
    /// <summary>False if the terminal cannot redraw a line, or if that would wipe out what the user types.</summary>
    public static bool MayRedraw(bool isTyping) => !isTyping && Environment.GetEnvironmentVariable("TERM") != "dumb";
}
