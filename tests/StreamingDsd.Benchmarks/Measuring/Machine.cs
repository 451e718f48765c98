using System.Runtime;
using System.Runtime.InteropServices;

namespace StreamingDsd.Benchmarks.Measuring;

internal static class Machine
{
    private const string CpuInfo = "/proc/cpuinfo";

    /// <summary>One line naming the hardware and the runtime, without which a figure means little.</summary>
    public static string Describe() =>
        $"{Processor()}, {Environment.ProcessorCount} logical cores, " +
        $"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (double)(1 << 30):F0} GiB for the heap; " +
        $"{RuntimeInformation.OSDescription}; {RuntimeInformation.FrameworkDescription}, " +
        $"{(GCSettings.IsServerGC ? "server" : "workstation")} GC."
#if DEBUG
        + " This is a Debug build: run with -c Release for figures that count."
#endif
        ;

    private static string Processor() =>
        (File.Exists(CpuInfo) ? File.ReadLines(CpuInfo) : [])
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[1].Trim()
        ?? Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER")
        ?? RuntimeInformation.ProcessArchitecture.ToString();
}
