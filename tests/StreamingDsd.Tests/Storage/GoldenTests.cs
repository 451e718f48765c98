using StreamingDsd.Tests.Alerts;
using StreamingDsd.Tests.Oracles;

namespace StreamingDsd.Tests.Storage;

/// <summary>Files that a release saved, each beside a text of what it held. They must never be made again.</summary>
public sealed class GoldenTests
{
    [Theory]
    [InlineData("edge")]
    [InlineData("count")]
    [InlineData("weight")]
    [InlineData("floor")]
    public void A_saved_engine_of_version_1_opens_whole(string kind)
    {
        using var file = File.OpenRead(PathOf($"engine-v1-{kind}.bin"));
        var engine = SnowballEngine.Load(file);
        Assert.Equal(File.ReadAllText(PathOf($"engine-v1-{kind}.txt")), Describe(engine));

        engine.AdvanceTo(DateTimeOffset.UnixEpoch.AddDays(1));
        Assert.Equal((0, 0), (engine.EdgeCount, engine.ReadTop().Count));
    }

    [Fact]
    public void A_saved_detector_of_version_1_keeps_its_incident_and_closes_it()
    {
        using var file = File.OpenRead(PathOf("detector-v1.bin"));
        var detector = AlertDetector.Load(file);
        Alert open = Assert.Single(detector.OpenAlerts);
        Assert.Equal(File.ReadAllText(PathOf("detector-v1.txt")), $"{detector.Position} {open}\n");

        Alert last = detector.AdvanceTo(Traffic.At(3 * Traffic.WindowSeconds))[^1];
        Assert.Equal((open.Id, AlertKind.Closed), (last.Id, last.Kind));
    }

    private static string Describe(SnowballEngine engine) => FormattableString.Invariant(
        $"{engine.Position} {engine.EventCount} {engine.UpperBound:F6}\n{Promises.Describe(engine.ReadTop())}\n");

    private static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "Storage", "Golden", name);
}
