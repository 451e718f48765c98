using StreamingDsd.Pipeline.Reports;

namespace StreamingDsd.Pipeline.Output;

/// <summary>A row for each member of each group, so that the output joins to other tables by id.</summary>
internal sealed class CsvSink(TextWriter output) : IReportSink
{
    private bool hasHeader;

    public void Write(Report report)
    {
        if (!hasHeader)
        {
            output.WriteLine("position,time,id,rank,density,vertices,edges,member");
            hasHeader = true;
        }

        string when = FormattableString.Invariant($"{report.Position},{report.TimeText}");
        int rank = 0;
        foreach (var group in report.Subgraphs)
        {
            string shared = FormattableString.Invariant(
                $"{when},{group.Id},{++rank},{group.Density},{group.Members.Length},{group.EdgeCount},");
            foreach (string member in group.Members)
            {
                output.Write(shared);
                output.WriteLine(Csv.Cell(member));
            }
        }
    }

    public void Flush() => output.Flush();
}
