using System.Net;
using System.Text.Json.Nodes;
using StreamingDsd.Cli.Hosting;
using StreamingDsd.Cli.Tests.Hosting;
using static StreamingDsd.Cli.Tests.Dashboard.Streams;

namespace StreamingDsd.Cli.Tests.Dashboard;

public sealed class EdgesRouteTests
{
    [Theory]
    [InlineData("")]
    [InlineData("--algorithm exact")]
    public async Task A_small_group_comes_whole_and_a_wrong_id_is_refused(string options)
    {
        using var served = await Served.Finished("a,b\nb,c\nc,d\nd,a\na,c\nd,tail\n", options);
        var id = (await served.Json("api/topk"))["subgraphs"]![0]!["id"];

        const string Edges = "[[0,1],[0,2],[0,3],[1,2],[2,3]]";
        Assert.Equal(
            $$"""{"id":{{id}},"truncated":false,"members":["a","b","c","d"],"edges":{{Edges}}}""",
            (await served.Get($"api/edges?id={id}&member=tail")).Body);
        Assert.Equal(HttpStatusCode.NotFound, (await served.Get("api/edges?id=999")).Status);
        Assert.Equal(HttpStatusCode.NotFound, (await served.Get($"api/edges?id={id}&graph=other")).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await served.Get("api/edges?id=x")).Status);
    }

    [Theory]
    [InlineData(10_000)]
    [InlineData(30_000)]
    public async Task A_large_group_comes_in_part_with_the_wanted_member(int size)
    {
        using var served = await Served.Finished(Band(size), "--algorithm exact --every 100000");

        var part = await served.Json("api/edges?id=1&member=m7777");

        int[] members = [.. part["members"]!.AsArray().GetValues<string>().Select(id => int.Parse(id[1..], null))];
        var steps = part["edges"]!.AsArray().Select(edge => Math.Abs(members[(int)edge![0]!] - members[(int)edge[1]!]));
        Assert.True((bool)part["truncated"]!);
        Assert.Equal(Excerpt.MostMembers, members.Length);
        Assert.Contains(7777, members);
        Assert.InRange(steps.Count(), members.Length, Excerpt.MostEdges);
        Assert.All(steps, step => Assert.InRange(Math.Min(step, size - step), 1, 3));
    }

    [Fact]
    public void An_excerpt_of_a_large_clique_stops_at_the_limit_of_edges()
    {
        (int, int)[] clique = [.. from u in Enumerable.Range(0, 300) from v in Enumerable.Range(0, u) select (v, u)];

        var (members, edges) = Excerpt.Of(300, clique, wanted: [299]);

        Assert.Equal((100, 4950), (members.Length, edges.Length));
        Assert.Contains(299, members);
    }

    [Fact]
    public async Task Asking_during_a_run_changes_no_report()
    {
        const string Options = "--window 1200 --every 500";
        string events = (await Dsd.Run("generate --events 1500 --vertices 300 --output edges")).Output;
        using var served = await Served.Replay(Options);
        var outcome = served.Dsd.Finish();

        for (int round = 0; round < 8; round++)
        {
            served.Dsd.Send(events);
            await Wait.Until(HasEdges);
        }

        served.Dsd.EndInput();
        var unasked = await Dsd.RunOnFile($"replay {Options}", string.Concat(Enumerable.Repeat(events, 8)));
        Assert.Equal(unasked.Output, (await outcome).Output);

        async Task<bool> HasEdges() =>
            JsonNode.Parse((await served.Get("api/topk")).Body)!["subgraphs"]?[0]?["id"] is JsonNode id
            && (await served.Get($"api/edges?id={id}")).Body.Contains("[[", StringComparison.Ordinal);
    }
}
