using static StreamingDsd.Tests.Engine.EngineExtensions;

namespace StreamingDsd.Tests.Engine;

public class GroupLifeTests
{
    [Fact]
    public void A_group_keeps_its_id_while_all_its_members_are_replaced()
    {
        var engine = new SnowballEngine(3, Window.OfEvents(40));
        string[] ids = Ids("v", 200);
        engine.AddClique(ids[..5]);
        long id = engine.ReadTop()[0].Id;

        for (int next = 5; next < ids.Length; next++)
        {
            engine.AddAll(ids[(next - 4)..next].Select(older => (older, ids[next])));
            Assert.Equal(id, engine.ReadTop()[0].Id);
        }

        Assert.DoesNotContain(ids[0], engine.ReadTop()[0].Members);
    }

    [Fact]
    public void Two_groups_that_grow_together_become_one()
    {
        var engine = new SnowballEngine(2, Window.All);
        (string[] left, string[] right) = (Ids("a", 6), Ids("b", 6));
        engine.AddClique(left);
        engine.AddClique(right);
        Assert.Equal([2.5, 2.5], engine.ReadTop().Select(group => group.Density));

        engine.AddClique([.. left, .. right]);
        Assert.Equal([.. left, .. right], Assert.Single(engine.ReadTop()).Members);
    }

    [Fact]
    public void When_a_group_breaks_in_two_both_are_reported_and_the_denser_keeps_the_id()
    {
        var engine = new SnowballEngine(2, Window.All);
        (string[] left, string[] right) = (Ids("a", 7), Ids("b", 6));
        engine.AddClique([.. left, .. right]);
        long id = engine.ReadTop()[0].Id;

        foreach ((string u, string v) in left.SelectMany(u => right.Select(v => (u, v))))
        {
            engine.Delete(u, v);
        }

        IReadOnlyList<Subgraph> groups = engine.ReadTop();
        Assert.Equal([left, right], groups.Select(group => group.Members.ToArray()));
        Assert.Equal(id, groups[0].Id);
    }

    [Fact]
    public void A_clique_among_members_of_a_large_group_stands_out_on_the_edge_that_completes_it()
    {
        var engine = new SnowballEngine(5, Window.All);
        engine.AddClique(Ids("strongest", 30));
        string[] crowd = Ids("v", 2000);
        engine.AddAtRandom(crowd, 6000, new Random(1));
        string[] ring = [.. engine.ReadTop()[1].Members.Take(9)];

        engine.AddClique(ring);

        Assert.Equal(ring, engine.ReadTop()[1].Members);
    }

    [Fact]
    public void A_repack_finds_a_denser_group_whose_core_is_too_shallow_to_force_it_out()
    {
        var engine = new SnowballEngine(1, Window.OfEvents(20_000));
        (string[] crowd, var random) = (Ids("v", 2000), new Random(2));
        engine.AddAtRandom(crowd, 10_000, random);

        // Density 7.5 but core number 8, in a crowd whose density of 5 allows cores up to 10.
        string[] ring = [.. engine.ReadTop()[0].Members.Take(72)];
        engine.AddAll(Enumerable.Range(0, ring.Length)
            .SelectMany(i => ring[Math.Max(0, i - 8)..i].Select(v => (ring[i], v))));
        engine.AddAtRandom(Ids("w", 2000), 9000, random);

        Assert.InRange(engine.ReadTop()[0].Density, 7.5, 8.5);
    }

    [Fact]
    public void A_hub_joins_a_small_group_on_the_link_that_makes_it_worthwhile()
    {
        var engine = new SnowballEngine(1, Window.All);
        string[] clique = Ids("a", 6);
        engine.AddClique(clique);
        engine.AddClique("hub", "x", "y", "z");
        engine.AddAll(Ids("leaf", 500).Concat(clique[..2]).Select(other => ("hub", other)));
        Assert.DoesNotContain("hub", engine.ReadTop()[0].Members);

        engine.Add("hub", clique[2]);
        Assert.Equal([.. clique, "hub"], engine.ReadTop()[0].Members);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    public void Once_the_window_is_in_a_steady_state_events_allocate_nothing(int idPadding)
    {
        var random = new Random(3);
        byte[][] ids = [.. Ids(new string('x', idPadding), 500).Select(System.Text.Encoding.UTF8.GetBytes)];
        int[] ends = [.. Enumerable.Range(0, 20_000).Select(_ => (int)(Math.Pow(random.NextDouble(), 2) * ids.Length))];
        var engine = new SnowballEngine(10, Window.OfEvents(1000));

        // Scratch lists grow to the largest need they have met, so take the quietest of several passes.
        long fewest = long.MaxValue;
        for (int pass = 0; pass < 20; pass++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < ends.Length; i += 2)
            {
                engine.Apply(new(ids[ends[i]], ids[ends[i + 1]]));
            }

            fewest = Math.Min(fewest, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        Assert.Equal(0, fewest);
    }
}
