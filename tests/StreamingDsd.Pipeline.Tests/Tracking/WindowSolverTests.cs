using System.Text;
using StreamingDsd.Pipeline.Reports;
using StreamingDsd.Pipeline.Tracking;

namespace StreamingDsd.Pipeline.Tests.Tracking;

public class WindowSolverTests
{
    private const int Vertices = 9;

    [Theory]
    [InlineData("edge", 14)]
    [InlineData("weight", 14)]
    [InlineData("weight", 0)]
    public void P6_each_exact_rank_is_the_densest_of_what_is_left_after_every_event(string density, int windowSize)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            var options = Exact(1 + (seed % 3), windowSize == 0 ? Window.All : Window.OfEvents(windowSize), density);
            Report? report = null;
            var tracker = new GraphTracker(options, options.CreateEngine(), made => report = made);
            List<(int Ends, double Weight)> held = [];
            for (int step = 0; step < 100; step++)
            {
                int u = random.Next(Vertices), v = (u + random.Next(1, Vertices)) % Vertices;
                int ends = (1 << u) | (1 << v);
                (bool isDelete, double weight) = (random.Next(6) == 0, random.Next(1, 40) / 4.0);
                tracker.Apply(new(Id(u), Id(v)) { IsDelete = isDelete, Weight = weight });
                held.Add((ends, weight));
                held = [.. held.Select(one => isDelete && one.Ends == ends ? (0, 0) : one)];
                held = windowSize == 0 ? held : [.. held.TakeLast(windowSize)];
                var edges = held.Where(one => one.Ends != 0).GroupBy(one => one.Ends).Select(
                    pair => (pair.Key, density == "edge" ? 1 : pair.Sum(one => one.Weight)));
                AssertExact(report!, options.Top, [.. edges]);
            }
        }
    }

    [Fact]
    public void A_group_keeps_its_id_as_it_grows_and_changes_rank_and_an_id_is_not_used_twice()
    {
        var options = Exact(2, Window.OfEvents(9), "edge");
        List<Report> reports = [];
        var tracker = new GraphTracker(options, options.CreateEngine(), reports.Add);
        foreach (string pair in "01 12 02 56 67 57 58 68 78 56 56 56 34".Split(' '))
        {
            tracker.Apply(new(Id(pair[0] - '0'), Id(pair[1] - '0')));
        }

        Assert.Equal(["1:012", "2:567"], Describe(reports[5]));
        Assert.Equal(["2:5678", "1:012"], Describe(reports[8]));
        Assert.Equal(["2:5678", "3:34"], Describe(reports[12]));
    }

    [Fact]
    public void Nothing_is_solved_again_for_an_edge_too_shallow_to_matter()
    {
        var options = Exact(1, Window.All, "edge");
        List<Report> reports = [];
        var tracker = new GraphTracker(options, options.CreateEngine(), reports.Add);
        foreach (string pair in "01 02 03 12 13 23 34 45".Split(' '))
        {
            tracker.Apply(new(Id(pair[0] - '0'), Id(pair[1] - '0')));
        }

        Assert.Same(reports[5].Subgraphs, reports[7].Subgraphs);
    }

    private static TrackingOptions Exact(int top, Window window, string density) =>
        new(top, window, ReportSchedule.EveryEvents(1))
        {
            Solver = new SolveOptions { Top = top, Density = DensityMeasure.Parse(density) },
        };

    private static byte[] Id(int vertex) => Encoding.UTF8.GetBytes($"{vertex}");

    private static IEnumerable<string> Describe(Report report) =>
        report.Subgraphs.Select(group => $"{group.Id}:{string.Concat(group.Members)}");

    private static void AssertExact(Report report, int top, (int Ends, double Weight)[] edges)
    {
        int left = (1 << Vertices) - 1;
        Assert.True(report.UpperBound >= Optimum() - 1e-9);
        foreach (var group in report.Subgraphs)
        {
            int members = group.Members.Sum(id => 1 << (id[0] - '0'));
            Assert.Equal(members, members & left);
            Assert.Equal(Optimum(), DensityOf(members), 1e-9);
            Assert.Equal(DensityOf(members), group.Density, 1e-9);
            left &= ~members;
        }

        Assert.True(report.Subgraphs.Count == top || Optimum() == 0);

        double Optimum() =>
            Enumerable.Range(1, (1 << Vertices) - 1).Max(set => (set & ~left) == 0 ? DensityOf(set) : 0);

        double DensityOf(int set) => edges.Sum(edge => (edge.Ends & ~set) == 0 ? edge.Weight : 0) / int.PopCount(set);
    }
}
