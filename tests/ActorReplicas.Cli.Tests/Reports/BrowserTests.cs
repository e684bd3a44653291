using System.Xml.Linq;
using Microsoft.Playwright;

namespace ActorReplicas.Cli.Tests.Reports;

public sealed class BrowserTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private readonly Replicas _replicas = new();

    [BrowserFact]
    public Task The_keyboard_steps_through_the_diagram_and_the_replicas_states() =>
        browser.Visit(_replicas.Report(Samples.Conflict), async page =>
        {
            Assert.Equal("a writes x = 1 (a:1)", await Sentence(page));
            Assert.Equal("b writes x = 2 (b:1)", await Press(page, "ArrowRight"));
            Assert.StartsWith("a finds a conflict on x", await Press(page, "n"));
            Assert.Equal("a resolves x to [1,2] (a:2)", await Press(page, "ArrowRight"));
            Assert.Equal(["x = [1,2] (a:2)", "x = 2 (b:1)"], await Items(page));

            await page.FocusAsync(".sheet");
            Assert.Equal("a sends to b: x = [1,2] (a:2)", await Press(page, "End"));
            Assert.Equal("a sends to b: x = [1,2] (a:2)", await Press(page, "ArrowDown"));
            Assert.Equal(["x = [1,2] (a:2)", "x = [1,2] (a:2)"], await Items(page));
            Assert.Equal("a writes x = 1 (a:1)", await Press(page, "Home"));
            Assert.Equal(["x = 1 (a:1)", "none"], await Items(page));
        });

    [BrowserFact]
    public Task A_violation_opens_at_its_cause_and_can_show_its_item_alone() =>
        browser.Visit(_replicas.Report(Samples.LostData), async page =>
        {
            Assert.Equal("Lost from a to b (by the script): x = 1 (a:1)", await Sentence(page));
            Assert.Contains("c writes y = 2 (c:1)", await Rows(page));

            await page.SelectOptionAsync("select", new SelectOptionValue { Label = "only x (the violation)" });
            Assert.DoesNotContain("c writes y = 2 (c:1)", await Rows(page));
            Assert.Contains("a sends to b: “complete”", await Rows(page));
            await page.FocusAsync(".sheet");
            Assert.Equal("a writes x = 1 (a:1)", await Press(page, "ArrowLeft"));
            await page.ClickAsync(".cause");
            Assert.StartsWith("Lost from a to b", await Sentence(page));
        });

    [BrowserFact]
    public Task A_cause_far_down_the_diagram_is_scrolled_into_view() => browser.Visit(
        _replicas.Report(Samples.LostData.Replace(
            "script = [", "script = [" + string.Concat(Enumerable.Repeat("{ do = sync, between = [a, b] },", 30)))),
        async page =>
        {
            var row = await page.Locator(".wide .current > rect").BoundingBoxAsync();
            var sheet = await page.Locator(".sheet").BoundingBoxAsync();
            Assert.InRange(row.Y, sheet.Y + 50, sheet.Y + sheet.Height - row.Height);
        });

    [BrowserFact]
    public Task Hostile_text_stays_text() => browser.Visit(_replicas.Report(Samples.Spoiled(Samples.Hostile)), async page =>
    {
        Assert.Equal(Samples.Hostile, await page.InnerTextAsync("h1"));
        await page.FocusAsync(".sheet");
        await Press(page, "End");
        Assert.StartsWith(Samples.Hostile, (await Items(page))[1]);
        Assert.Equal((0, 2), (await page.Locator("img").CountAsync(), await page.Locator("script").CountAsync()));
    });

    [BrowserFact]
    public Task Pictures_show_without_scripts_and_follow_the_dark_theme() => browser.Visit(
        _replicas.Report(Samples.Conflict),
        async page =>
        {
            Assert.True(await page.Locator(".wide").GetByText("a resolves x to [1,2] (a:2)").IsVisibleAsync());
            Assert.False(await page.Locator(".controls").IsVisibleAsync());
            await Assertions.Expect(page.Locator(".gallery svg > rect").First).ToHaveCSSAsync("fill", "rgb(23, 28, 35)");
        },
        ColorScheme.Dark,
        scripts: false);

    [BrowserFact]
    public async Task Every_kind_of_report_opens_cleanly_and_saves_its_first_picture()
    {
        string[][] commands =
        [
            ["run", _replicas.Write("sweep.conf", Samples.Sweep)],
            ["run", _replicas.Write("bayou.conf", "protocol = bayou, replicas = 3, workload { kind = events, events = 20 }")],
            ["stress", _replicas.Write("flawed.conf", "replicas = 3, flaws = [early-knowledge]"), "--seeds", "20", "--out",
                _replicas.Folder],
            ["model", "--replicas", "3", "--peak", "--likeliest", "3", "--trim", "5"],
            ["reproduce", "bayou"],
        ];
        foreach (var command in commands)
        {
            Assert.InRange(Replicas.Call([.. command, "--report", _replicas.PathOf("report.html")]).Code, 0, 1);
            await browser.Visit(_replicas.PathOf("report.html"), async page =>
            {
                await page.Keyboard.PressAsync("ArrowRight");
                var saved = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync(".save"));
                Assert.Contains(XElement.Load(await saved.PathAsync()).Descendants(), part => part.Name.LocalName == "text");
                Assert.Contains($"replicas {command[0]} ", await page.InnerTextAsync("section:last-child pre"));
            });
        }
    }

    [BrowserFact]
    public Task The_settling_is_folded_until_it_is_asked_for() => browser.Visit(_replicas.Report(Samples.LostData), async page =>
    {
        Assert.DoesNotContain(await Rows(page), row => row.Contains("sends to a: y"));
        Assert.Contains(await Rows(page), row => row.StartsWith("Violation (convergence)") && row.EndsWith("stay apart."));
        await page.CheckAsync(".unfold");
        Assert.Contains(await Rows(page), row => row.Contains("sends to a: y"));
    });

    [BrowserFact]
    public Task On_a_phone_no_caption_or_cell_is_off_the_screen() => browser.Visit(
        _replicas.Report(Samples.LostData, "--set", "sweep.faults.session-termination = [0%, 1%]"), async page =>
        {
            await page.SetViewportSizeAsync(420, 800);
            await page.ClickAsync("summary");
            var edges = await page.Locator(".rows text:visible, td:visible")
                .EvaluateAllAsync<double[]>("parts => parts.map(part => part.getBoundingClientRect().right)");
            Assert.InRange(edges.Max(), 300, 420);
        });

    [BrowserFact]
    public Task Large_type_enlarges_the_diagram_too() => browser.Visit(_replicas.Report(Samples.Conflict), async page =>
    {
        var caption = page.Locator(".current > text:last-child:visible");
        var usual = (await caption.BoundingBoxAsync()).Height;
        await page.ClickAsync(".large");
        Assert.InRange((await caption.BoundingBoxAsync()).Height / usual, 1.4, 2);
    });

    public void Dispose() => _replicas.Dispose();

    private static Task<string> Sentence(IPage page) => page.InnerTextAsync(".sentence");

    private static Task<IReadOnlyList<string>> Items(IPage page) =>
        page.Locator(".states dd:first-of-type").AllTextContentsAsync();

    private static Task<IReadOnlyList<string>> Rows(IPage page) =>
        page.Locator(".wide .rows > g:not([display]) > text:last-child").AllTextContentsAsync();

    private static async Task<string> Press(IPage page, string key)
    {
        await page.Keyboard.PressAsync(key);
        return await Sentence(page);
    }
}
