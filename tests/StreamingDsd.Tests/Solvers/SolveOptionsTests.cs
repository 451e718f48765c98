namespace StreamingDsd.Tests.Solvers;

public sealed class SolveOptionsTests
{
    [Theory]
    [InlineData("edge")]
    [InlineData("clique:64")]
    [InlineData("star:64")]
    [InlineData("pattern:a-b,b-a,b-c")]
    [InlineData("mean:-inf")]
    [InlineData("mean:1.05")]
    public void A_density_keeps_its_spelling(string text) => Assert.Equal(text, DensityMeasure.Parse(text).ToString());

    [Theory]
    [InlineData("square", "one of: edge")]
    [InlineData("clique:1", "from 2 to 64")]
    [InlineData("star:many", "from 1 to 64")]
    [InlineData("mean:NaN", "a number")]
    [InlineData("pattern:", "two different names")]
    [InlineData("pattern:a-a", "two different names")]
    [InlineData("pattern:a-b,c-d", "connected")]
    [InlineData("pattern:a-b,b-c,c-d,d-e,e-f,f-g", "up to 6")]
    public void A_bad_density_is_explained(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<FormatException>(() => DensityMeasure.Parse(text)).Message);

    [Theory]
    [InlineData(Algorithm.GenPeel, "edge", "exact, goldberg, core-app, inc-app, peel, hybrid, bahmani, greedy++.")]
    [InlineData(Algorithm.Exact, "mean:0.5", ": core-app, inc-app, peel, gen-peel.")]
    [InlineData(Algorithm.Hybrid, "mean:-inf", ": exact, core-app, inc-app, peel, gen-peel.")]
    public void A_pairing_without_meaning_lists_those_with_one(Algorithm algorithm, string density, string list)
    {
        var options = new SolveOptions { Algorithm = algorithm, Density = DensityMeasure.Parse(density) };

        Assert.EndsWith(list, Assert.Throws<ArgumentException>(options.Validate).Message);
    }

    [Fact]
    public void Other_options_without_meaning_are_refused() => Assert.All(
        (SolveOptions[])
        [
            new() { Top = 0 },
            new() { Epsilon = double.NaN },
            new() { Iterations = 0 },
            new() { Algorithm = (Algorithm)99 },
            new() { Containing = ["a"], Top = 2 },
            new() { Containing = ["a"], Algorithm = Algorithm.Peel },
            new() { Containing = ["a"], Density = DensityMeasure.Parse("mean:2") },
        ],
        options => Assert.Throws<ArgumentException>(options.Validate));
}
