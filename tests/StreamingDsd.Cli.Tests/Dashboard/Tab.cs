using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace StreamingDsd.Cli.Tests.Dashboard;

/// <summary>The dashboard in a browser. Closing it fails if a script threw, a dialog opened or it called out.</summary>
internal sealed class Tab(IPage page) : IAsyncDisposable
{
    public const float PatienceMilliseconds = 60_000;

    // A canvas keeps no text, so this notes what is painted.
    private const string NotePaintedText = """
        window.painted = new Set();
        const fillText = CanvasRenderingContext2D.prototype.fillText;
        CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
          painted.add(text);
          fillText.call(this, text, ...place);
        };
        """;

    private readonly ConcurrentQueue<string> mishaps = new();

    public IPage Page => page;

    public async Task Load(string url)
    {
        string origin = new Uri(url).GetLeftPart(UriPartial.Authority);
        page.SetDefaultTimeout(PatienceMilliseconds);
        page.PageError += (_, error) => mishaps.Enqueue(error);
        page.Dialog += (_, dialog) => mishaps.Enqueue($"dialog: {dialog.Message}");
        page.Request += (_, request) =>
        {
            if (!request.Url.StartsWith(origin, StringComparison.Ordinal))
            {
                mishaps.Enqueue($"request: {request.Url}");
            }
        };
        await page.AddInitScriptAsync(NotePaintedText);
        await page.GotoAsync(url);
    }

    public ILocatorAssertions Expect(string selector) => Assertions.Expect(page.Locator(selector));

    public Task ExpectDrawing(string contents) =>
        Assertions.Expect(page.GetByRole(AriaRole.Img, new() { Name = $"Drawing of {contents}" })).ToBeVisibleAsync();

    public Task ExpectPainted(string text) =>
        Wait.Until(() => page.EvaluateAsync<bool>("text => painted.has(text)", text));

    public async Task ExpectAccessible() => Assert.Empty(
        (await page.RunAxe()).Violations.SelectMany(rule => rule.Nodes, (rule, node) => $"{rule.Id}: {node.Html}"));

    public Task Search(string text) => page.GetByLabel("Find a vertex").FillAsync(text);

    public async ValueTask DisposeAsync()
    {
        await page.CloseAsync();
        Assert.Empty(mishaps);
    }
}
