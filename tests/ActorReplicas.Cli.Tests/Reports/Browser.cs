using Microsoft.Playwright;

namespace ActorReplicas.Cli.Tests.Reports;

/// <summary>Skipped without a browser, except in CI, where it fails.</summary>
public sealed class BrowserFactAttribute : FactAttribute
{
    public override string Skip => Browser.Program is null && Environment.GetEnvironmentVariable("CI") != "true"
        ? "There is no chromium on PATH. Source .ci/browser to install it."
        : null;
}

/// <summary>One headless Chromium for a class of tests.</summary>
public sealed class Browser : IAsyncLifetime
{
    private IPlaywright _playwright;
    private IBrowser _browser;

    public static string Program { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, "chromium"))
        .FirstOrDefault(File.Exists);

    public async Task InitializeAsync()
    {
        if (Program is null)
            return;
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = Program });
    }

    /// <summary>Opens a file offline, and fails if the page logs an error, opens a dialog or asks for anything else.</summary>
    public async Task Visit(string path, Func<IPage, Task> look, ColorScheme scheme = ColorScheme.Light, bool scripts = true)
    {
        Assert.True(_browser is not null, "There is no chromium on PATH. Source .ci/browser to install it.");
        await using var context =
            await _browser.NewContextAsync(new() { Offline = true, ColorScheme = scheme, JavaScriptEnabled = scripts });
        var (page, address, trouble) = (await context.NewPageAsync(), new Uri(path).AbsoluteUri, new List<string>());
        page.Console += (_, message) => trouble.Add($"console: {message.Text}");
        page.PageError += (_, error) => trouble.Add($"error: {error}");
        page.Dialog += (_, dialog) => trouble.Add($"dialog: {dialog.Message}");
        page.Request += (_, request) => trouble.AddRange(request.Url == address ? [] : [$"request: {request.Url}"]);
        await page.GotoAsync(address);
        await look(page);
        Assert.Empty(trouble);
    }

    public async Task DisposeAsync()
    {
        if (_browser is not null)
            await _browser.CloseAsync();
        _playwright?.Dispose();
    }
}
