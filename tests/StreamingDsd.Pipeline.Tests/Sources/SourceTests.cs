using StreamingDsd.Pipeline.Input;
using StreamingDsd.Pipeline.Sources;
using StreamingDsd.Pipeline.Sources.Files;

namespace StreamingDsd.Pipeline.Tests.Sources;

public class SourceTests
{
    private static readonly InputOptions Timed = new() { TimeUse = TimeUse.Required };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_file_is_replayed_in_stable_time_order_with_a_notice_if_it_had_to_be_sorted(bool isSorted)
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 3 * EventBatch.Capacity).Select(id => (id, time: random.Next(50))).ToList();
        var inOrder = rows.OrderBy(row => row.time).ToList();
        using var input = Inputs.File(
            string.Concat((isSorted ? inOrder : rows).Select(row => $"{row.id} x {row.time}\n")) + "bad\n");
        var notices = new List<string>();
        var badRecords = new BadRecords(skip: true, Inputs.Ignore);

        string events = new TimeOrderedSource([input], Timed, badRecords, notices.Add).Events();

        Assert.Equal(string.Join(' ', inOrder.Select(row => $"{row.id}>x@{row.time}")), events);
        Assert.Equal(isSorted ? 0 : 1, notices.Count(notice => notice.Contains("not in time order")));
        Assert.Equal(1, badRecords.Count);
    }

    [Fact]
    public void Files_are_read_in_a_row_and_a_part_without_a_header_has_that_of_the_one_before()
    {
        string[] texts = ["time,to,from\n3,b,a\n", "", """{"src":"e","dst":"f","ts":2}"""];
        Assert.Equal("a>b@3 e>f@2", Open(texts, inTimeOrder: false).Events());
        Assert.Equal("c>d@1 e>f@2 a>b@3", Open([texts[0], "1,d,c\n", texts[2]], inTimeOrder: true).Events());

        static IEventSource Open(string[] texts, bool inTimeOrder) => FileSequence.Open(
            [.. texts.Select(Inputs.File)], Timed, new(skip: false, Inputs.Ignore), Inputs.Ignore, inTimeOrder);
    }

    [Fact]
    public void A_rate_spaces_events_evenly() => Assert.Equal(
        [0, 0.5, 1], ReleaseTimes(clock => PacedSource.AtRate(Inputs.Source("a b\nb c\nc d\n"), 2, clock)));

    [Fact]
    public void A_speed_follows_event_time_and_does_not_wait_for_the_past() => Assert.Equal(
        [0, 2, 2, 100],
        ReleaseTimes(clock => PacedSource.AtSpeed(Inputs.Source("a b 50\nb c 70\nc d 9\nd e 1050", Timed), 10, clock)));

    private static List<double> ReleaseTimes(Func<TimeProvider, IEventSource> pace)
    {
        var clock = new SkippingClock();
        var source = pace(clock);
        var times = new List<double>();
        for (var batch = new EventBatch(); source.Read(batch, TestContext.Current.CancellationToken); batch.Clear())
        {
            times.AddRange(Enumerable.Repeat(clock.GetElapsedTime(0).TotalSeconds, batch.Count));
        }

        return times;
    }
}
