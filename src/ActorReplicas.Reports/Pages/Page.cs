using System.Security.Cryptography;
using System.Text;

namespace ActorReplicas.Reports;

/// <summary>A report: one HTML file that needs nothing else.</summary>
/// <param name="Command">The command that made it.</param>
/// <param name="Title">What it is about.</param>
/// <param name="Summary">A line under the title.</param>
internal sealed record Page(string Command, string Title, string Summary)
{
    public List<(string? Heading, Html Body)> Sections { get; } = [];

    /// <summary>What a path that ends in <c>.svg</c> gets in place of the page.</summary>
    public Picture? MainPicture { get; set; }

    public void Add(string? heading, params IEnumerable<Html?> parts) => Sections.Add((heading, $"{parts}"));

    public void Write(TextWriter writer, string path) => writer.WriteLine(
        path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) ? (MainPicture ?? Picture.Of(Summary)).Standalone() : Whole());

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private Html Whole()
    {
        // The policy makes the browser itself refuse any other script, and any request.
        var script = Asset("report.js");
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        var policy = $"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{hash}'";
        var sections = Sections.Select(section =>
            Html.Of($"<section>{Html.If(section.Heading is not null, $"<h2>{section.Heading}</h2>")}{section.Body}</section>\n"));
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{Html.Clip(Title, 200)} · replicas {Command}</title>
            <style>{Html.Trusted(Asset("report.css") + Palette.DarkStyle)}</style>
            </head>
            <body>
            <header><button class="large" aria-pressed="false" hidden>Large type</button>
            <p class="brand">ActorReplicas · {Command}</p>
            <h1>{Html.Clip(Title, 200)}</h1><p>{Html.Clip(Summary, 2000)}</p></header>
            <main>{sections}</main>
            <footer>Made by ActorReplicas {typeof(Page).Assembly.GetName().Version!.ToString(3)}.</footer>
            <script>{Html.Trusted(script)}</script>
            </body>
            </html>
            """;
    }
}
