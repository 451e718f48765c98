using StreamingDsd.Pipeline.Reports;

namespace StreamingDsd.Pipeline.Output;

/// <summary>Where reports go. Only the output stage's thread calls a sink, and a sink may block it.</summary>
internal interface IReportSink
{
    /// <summary>Takes the next report, and may buffer it.</summary>
    void Write(Report report);

    /// <summary>Delivers what is buffered. It is called whenever no further report is waiting.</summary>
    void Flush();

    /// <summary>
    /// Returns only when all that was written has been delivered for good. A checkpoint waits for it.
    /// </summary>
    void Settle() => Flush();
}
