using System.Text.Json.Nodes;

namespace StreamingDsd.Cli.Tests.Deploy;

public sealed class NoticesTests
{
    [Fact]
    public void Every_bundled_package_is_in_the_notices()
    {
        string notices = Read("THIRD-PARTY-NOTICES.md");
        string[] packages =
        [
            .. JsonNode.Parse(Read("dsd.deps.json"))!["libraries"]!.AsObject()
                .Where(library => (string?)library.Value!["type"] == "package")
                .Select(library => library.Key.Split('/')[0]),
        ];

        Assert.Contains("librdkafka.redist", packages);
        Assert.All(packages, package => Assert.Contains($"`{package}`", notices));
    }

    private static string Read(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, name));
}
