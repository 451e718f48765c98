using System.Diagnostics;
using System.Text.Json;
using StreamingDsd.Benchmarks.Measuring;

namespace StreamingDsd.Benchmarks.Faults;

/// <summary>One process of <c>dsd consume</c>. Its output is added to the files of a round.</summary>
internal sealed class Victim : IDisposable
{
    // A child would inherit the mock brokers' connections, and hold them open when a broker goes down.
    private const string WithoutInheritedFiles =
        """for path in /proc/$$/fd/*; do fd=${path##*/}; ((fd > 2)) && exec {fd}>&-; done; exec "${@:2}" 2>>"$1" """;

    private const int PatienceMilliseconds = 90_000;

    private readonly Process process;
    private readonly ManualResetEventSlim mayRead = new(initialState: true);
    private readonly Task reading;
    private long position;

    public Victim(RoundFiles files, string[] arguments)
    {
        string[] dsd = ["dotnet", ToolRun.ThisBuild, .. arguments];
        process = Process.Start(
            new ProcessStartInfo("bash", ["-c", WithoutInheritedFiles, "dsd", files.Log, .. dsd])
            {
                RedirectStandardOutput = true,
            })!;
        reading = Threads.Start(() => File.AppendAllLines(files.Reports, ReadReports()));
    }

    public void Stall() => mayRead.Reset();

    public void Resume() => mayRead.Set();

    /// <summary>Waits for a report at that position or later.</summary>
    public void Reach(long target)
    {
        long deadline = Environment.TickCount64 + PatienceMilliseconds;
        while (Volatile.Read(ref position) < target)
        {
            if (Task.WaitAny([reading], millisecondsTimeout: 5) == 0 || Environment.TickCount64 > deadline)
            {
                throw new DisagreementException(
                    $"dsd has {(reading.IsCompleted ? "ended" : "stalled")} at position {position}, before {target}.");
            }
        }
    }

    public void AwaitSuccess()
    {
        if (!process.WaitForExit(PatienceMilliseconds) || process.ExitCode != 0)
        {
            throw new DisagreementException($"dsd did not end well, at position {position}.");
        }

        reading.GetAwaiter().GetResult();
    }

    /// <summary>Sends SIGKILL, and keeps the reports that were still in the pipe.</summary>
    public void Dispose()
    {
        process.Kill();
        Resume();
        reading.GetAwaiter().GetResult();
        process.WaitForExit();
        process.Dispose();
        mayRead.Dispose();
    }

    private IEnumerable<string> ReadReports()
    {
        for (; process.StandardOutput.ReadLine() is string line; mayRead.Wait())
        {
            try
            {
                Volatile.Write(ref position, Audit.PositionOf(line));
            }
            catch (JsonException) when (process.StandardOutput.Peek() < 0)
            {
                // The kill has torn the last line.
                yield break;
            }

            yield return line;
        }
    }
}
