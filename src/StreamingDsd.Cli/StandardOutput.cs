using Microsoft.Win32.SafeHandles;

namespace StreamingDsd.Cli;

/// <summary>Standard output as an unbuffered stream that notices when its reader has gone.</summary>
internal static class StandardOutput
{
    private const int BrokenPipe = 32;

    public static Stream Open()
    {
        // The console's own stream swallows EPIPE, so `dsd ... | head` would never end. It is still the one for
        // files: a FileStream keeps an offset of its own, and would overwrite what else goes to the same file.
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!stream.CanSeek)
            {
                return stream;
            }

            stream.Dispose();
        }

        return Console.OpenStandardOutput();
    }

    /// <summary>True if a write failed because the reader closed the pipe, which ends a run cleanly.</summary>
    public static bool IsClosedPipe(Exception error) => error is IOException { HResult: BrokenPipe };
}
