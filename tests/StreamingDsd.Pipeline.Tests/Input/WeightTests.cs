using StreamingDsd.Pipeline.Input;
using StreamingDsd.Pipeline.Sources;

namespace StreamingDsd.Pipeline.Tests.Input;

public class WeightTests
{
    private static readonly InputOptions Weighted = new() { UsesWeights = true };

    [Theory]
    [InlineData("a b 2.5\nb c 0\n", "a>b*2.5 b>c*0")]
    [InlineData("a b 1e2 7\n", "a>b*100@7")]
    [InlineData("amount,from,to,op\n3,a,b,+\n,a,b,-\n", "a>b*3 -a>b")]
    [InlineData("""{"source":"a","target":"b","weight":4}""", "a>b*4")]
    public void Weights_are_found_by_name_or_place(string text, string events) =>
        Assert.Equal(events, Inputs.Source(text, Weighted).Events());

    [Theory]
    [InlineData("-1")]
    [InlineData("NaN")]
    [InlineData("1e999")]
    [InlineData("")]
    public void A_bad_weight_matters_only_when_weights_are_used(string weight)
    {
        string text = $"a,b,2\nb,c,{weight}\n";
        Assert.Equal("a>b b>c", Inputs.Source(text).Events());
        var error = Assert.Throws<BadInputException>(() => Inputs.Source(text, Weighted).Events());
        Assert.Contains("line 2: the weight", error.Message);
    }

    [Fact]
    public void One_column_cannot_be_both_time_and_weight()
    {
        var source = Inputs.Source("a b 5\n", Weighted with { TimeUse = TimeUse.Required });
        Assert.Contains("--weight", Assert.Throws<BadInputException>(source.Events).Message);
    }

    [Fact]
    public void Sorting_keeps_weights()
    {
        var source = Inputs.Source("a b 2 9\nb c 3 8\n", Weighted);
        Assert.Equal("b>c*3@8 a>b*2@9", new SortedEvents(source, "in", TestContext.Current.CancellationToken).Events());
    }
}
