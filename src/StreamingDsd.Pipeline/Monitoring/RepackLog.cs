using System.Diagnostics;
using StreamingDsd.Snowballs;

namespace StreamingDsd.Pipeline.Monitoring;

/// <summary>Counts the repacks of all of a run's engines, and traces some.</summary>
/// <remarks>
/// A small graph repacks thousands of times a second, which would flood a collector. So there is a span for each that
/// is long enough to be felt as a pause, and for one of the others a second.
/// </remarks>
internal sealed class RepackLog : IRepackObserver
{
    private static readonly long Pause = Stopwatch.Frequency / 100;

    private long began;
    private long nextSampleAt;

    public long Count { get; private set; }

    public void OnRepackStarting() => began = Spans.AreWanted ? Stopwatch.GetTimestamp() : 0;

    public void OnRepacked()
    {
        Count++;
        if (began != 0 && (began >= nextSampleAt || Stopwatch.GetTimestamp() - began >= Pause))
        {
            nextSampleAt = began + Stopwatch.Frequency;
            Spans.Record("repack", began, hasFailed: false, ("dsd.repacks", Count));
        }
    }
}
