using System.Text;

namespace StreamingDsd.Tests.Engine;

public class WindowRuleTests
{
    private static readonly Window TenSeconds = Window.OfTime(TimeSpan.FromSeconds(10));

    [Fact]
    public void A_self_loop_is_no_event()
    {
        var engine = new SnowballEngine(1, Window.OfEvents(3));
        engine.AddClique("a", "b", "c");

        Assert.Equal([EventOutcome.SelfLoop, EventOutcome.SelfLoop], [engine.Add("a", "a"), engine.Add("new", "new")]);
        Assert.Equal((3, 3, 2), (engine.Position, engine.VertexCount, engine.CoreNumber("a")));
    }

    [Fact]
    public void An_edge_lives_while_any_occurrence_does_in_either_direction()
    {
        var engine = new SnowballEngine(2, TenSeconds);
        engine.Add("a", "b", At(0));
        engine.Add("b", "a", At(5));
        engine.Add("c", "d", At(12));
        Assert.Equal((2, 2, 1), (engine.EventCount, engine.EdgeCount, engine.CoreNumber("a")));

        engine.Add("c", "d", At(15));
        Assert.Equal((1, 0), (engine.EdgeCount, engine.CoreNumber("a")));
    }

    [Fact]
    public void The_expiry_of_a_deleted_occurrence_does_not_end_the_pair_added_again()
    {
        var engine = new SnowballEngine(1, Window.OfEvents(3));
        engine.Add("a", "b");
        engine.Delete("b", "a");
        Assert.Equal((2, 0), (engine.EventCount, engine.VertexCount));

        engine.Add("a", "b");
        engine.Add("c", "d");
        Assert.Equal(1, engine.CoreNumber("a"));
    }

    [Fact]
    public void An_event_out_of_order_expires_by_its_own_time_and_one_outside_the_window_is_late()
    {
        var engine = new SnowballEngine(3, TenSeconds);
        engine.Add("a", "b", At(100));
        Assert.Equal(EventOutcome.Applied, engine.Add("c", "d", At(91)));
        Assert.Equal(EventOutcome.Late, engine.Add("e", "f", At(90)));
        Assert.Equal((3, 2, At(100)), (engine.Position, engine.EdgeCount, engine.Time));

        engine.Add("a", "b", At(101));
        Assert.Equal(0, engine.CoreNumber("c"));
    }

    [Fact]
    public void Ids_are_text_of_any_length_and_members_are_sorted_by_code_point()
    {
        string[] ids =
            ["", "\0", "007", "7", "7\0", "7.0", .. Enumerable.Range(1, 40).Select(n => new string('x', n)), "ｚ", "😀"];
        var engine = new SnowballEngine(1, Window.All);
        engine.AddClique([.. ids.Reverse()]);

        Assert.Equal(ids, Assert.Single(engine.ReadTop()).Members, StringComparer.Ordinal);
    }

    [Fact]
    public void A_refused_event_changes_nothing()
    {
        var engine = new SnowballEngine(1, TenSeconds);
        engine.Add("a", "b", At(0));

        Assert.Contains("needs a time", Assert.Throws<ArgumentException>(() => engine.Add("a", "b")).Message);
        Assert.Throws<ArgumentException>(() => engine.Apply(new("c"u8, [0xFF]) { Time = At(1) }));
        Assert.Throws<EncoderFallbackException>(() => engine.Add("c", "\ud800", At(1)));
        Assert.Equal((1, 2, At(0)), (engine.Position, engine.VertexCount, engine.Time));
    }

    [Fact]
    public void Sizes_that_make_no_sense_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Window.OfEvents(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => Window.OfTime(TimeSpan.Zero));
        Assert.Throws<ArgumentOutOfRangeException>(() => new SnowballEngine(0, Window.All));
    }

    private static DateTimeOffset At(int second) => DateTimeOffset.UnixEpoch.AddSeconds(second);
}
