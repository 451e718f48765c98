using System.Text;
using StreamingDsd.Pipeline.Reports;
using StreamingDsd.Pipeline.Tracking;
using StreamingDsd.Pipeline.Verification;

namespace StreamingDsd.Pipeline.Tests.Verification;

public class WindowCheckTests
{
    private static readonly Dictionary<string, Func<Snapshot, Snapshot>> Faults = new()
    {
        ["the core number of"] = good => good with { Cores = [.. good.Cores[..^1], 7] },
        ["the max core is 3, but the engine has 4"] = good => good with { Claims = good.Claims with { MaxCore = 4 } },
        ["the edge count is 9"] = good => good with { Claims = good.Claims with { Window = new(9, 7, 8) } },
        ["other occurrences"] =
            good => good with { Window = good.Window with { Events = [0, .. good.Window.Events[..^1]] } },
        ["the edge count of rank 1 is 6"] = good => Claiming(good, Group("abcd", 5), Group("xyz", 3)),
        ["the member count of rank 2"] = good => Claiming(good, Group("abcd", 6), Group("axyz", 3)),
        ["rank 1 is not connected"] = good => Claiming(good, Group("abcdxyz", 9)),
        ["rank 2 is out of order"] = good => Claiming(good, Group("xyz", 3), Group("abcd", 6)),
        ["below half the max core"] = good => Claiming(good, Group("abc", 3), Group("xyz", 3)),
        ["a 2-core is left out"] = good => Claiming(good, Group("abcd", 6)),
        ["the optimum is 1.5"] = good => good with { Claims = good.Claims with { UpperBound = 1 } },
    };

    public static TheoryData<string> FaultNames => new(Faults.Keys);

    [Fact]
    public void A_true_snapshot_passes()
    {
        var check = new WindowCheck(CliqueAndTriangle());
        Assert.Equal((1, true), check.CompareWithOptimum(CancellationToken.None));
        Assert.Empty(check.Differences);
    }

    [Fact]
    public void Without_time_for_the_optimum_rank_1_is_compared_with_the_max_core() =>
        Assert.Equal((0.5, false), new WindowCheck(CliqueAndTriangle()).CompareWithOptimum(new(canceled: true)));

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void Each_kind_of_fault_is_named(string fault)
    {
        var check = new WindowCheck(Faults[fault](CliqueAndTriangle()));
        check.CompareWithOptimum(CancellationToken.None);
        Assert.Contains(check.Differences, difference => difference.Contains(fault, StringComparison.Ordinal));
    }

    private static Snapshot CliqueAndTriangle()
    {
        var options = new TrackingOptions(2, Window.OfEvents(20), ReportSchedule.OnChange);
        var tracker = new GraphTracker(options, options.CreateEngine(), _ => { });
        foreach (byte[] pair in "ab ac ad bc bd cd xy yz xz".Split(' ').Select(Encoding.UTF8.GetBytes))
        {
            tracker.Apply(new(pair.AsSpan(0, 1), pair.AsSpan(1)));
        }

        return tracker.TakeSnapshot();
    }

    private static Subgraph Group(string members, int edges) =>
        new(members[0], (double)edges / members.Length, edges, [.. members.Select(char.ToString)]);

    private static Snapshot Claiming(Snapshot snapshot, params Subgraph[] groups) =>
        snapshot with { Claims = snapshot.Claims with { Subgraphs = groups } };
}
