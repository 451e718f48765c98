using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace StreamingDsd.Benchmarks.Measuring;

/// <summary>The real <c>dsd</c> in a process of its own.</summary>
internal sealed partial class ToolRun : IDisposable
{
    private readonly Process process;
    private readonly Task<string> errors;

    public ToolRun(params string[] arguments)
    {
        process = Process.Start(
            new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "dsd.dll"), .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        errors = process.StandardError.ReadToEndAsync();
    }

    public IEnumerable<string> Lines()
    {
        while (process.StandardOutput.ReadLine() is string line)
        {
            yield return line;
        }

        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new DisagreementException($"dsd failed: {errors.GetAwaiter().GetResult()}");
        }
    }

    /// <summary>Each report's position, and the <see cref="Stopwatch"/> timestamp at which it was read.</summary>
    public IEnumerable<(int Position, long At)> Reports() => Lines().Select(line =>
        (int.Parse(Position().Match(line).ValueSpan, CultureInfo.InvariantCulture), Stopwatch.GetTimestamp()));

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }

    [GeneratedRegex("""(?<="position":)\d+""")]
    private static partial Regex Position();
}
