namespace StreamingDsd.Tests.Densities;

public sealed class DensityMeasureTests
{
    [Fact]
    public void A_measure_made_in_code_equals_the_parsed_one()
    {
        Assert.True(DensityMeasure.Triangle == DensityMeasure.Parse("triangle"));
        Assert.True(DensityMeasure.Clique(4) == DensityMeasure.Parse("clique:4"));
        Assert.True(DensityMeasure.Star(2) == DensityMeasure.Parse("star:2"));
        Assert.True(DensityMeasure.Mean(-0.5) == DensityMeasure.Parse("mean:-0.5"));
        Assert.True(DensityMeasure.Mean(double.NegativeInfinity) == DensityMeasure.Parse("mean:-inf"));
        Assert.True(DensityMeasure.Clique(4) != DensityMeasure.Clique(5));
    }

    [Fact]
    public void A_size_or_power_without_meaning_is_refused_by_name()
    {
        Assert.Throws<ArgumentOutOfRangeException>("size", () => DensityMeasure.Clique(1));
        Assert.Throws<ArgumentOutOfRangeException>("leaves", () => DensityMeasure.Star(65));
        Assert.Throws<ArgumentOutOfRangeException>("power", () => DensityMeasure.Mean(double.NaN));
    }
}
