using ActorReplicas.Emulator;
using ActorReplicas.Hocon;

namespace ActorReplicas.Reports;

/// <summary>The parts that pages are made of. Each bounds its own size, and says what it left out.</summary>
internal static class Blocks
{
    private const int MaxCells = 6000;
    private const int MaxCellLength = 300;
    private const int MaxTableLength = 150_000;
    private const int MaxCodeLength = 40_000;
    private const int MaxNoteLength = 1500;

    public static Html Verdict(bool isGood, string headline, string detail) => $"""
        <p class="verdict {(isGood ? "good" : "bad")}"><strong>{(isGood ? "✓" : "✕")} {headline}</strong>
        {Html.Clip(detail, MaxNoteLength)}</p>
        """;

    public static Html Tiles(IEnumerable<(string Name, string Value, string Detail)> tiles) => $"""
        <dl class="tiles">
        {tiles.Select(tile => Html.Of($"<div><dt>{tile.Name}</dt><dd>{tile.Value}</dd><dd>{tile.Detail}</dd></div>"))}
        </dl>
        """;

    public static Html Note(string text) => $"""<p class="note">{Html.Clip(text, MaxNoteLength)}</p>""";

    public static Html Code(string text) => $"""
        <pre tabindex="0">{Html.Clip(text, MaxCodeLength)}</pre>
        {Html.If(text.Length > MaxCodeLength, Note("The rest is left out."))}
        """;

    public static Html Folded(string summary, Html body) => $"<details><summary>{summary}</summary>{body}</details>";

    public static Html Violations(IEnumerable<Violation> violations, string replay) => $"""
        <div class="violation">{violations.Select(Explain)}
        <code>{Html.Clip(replay, MaxNoteLength)}</code></div>
        """;

    public static Html Figure(Picture picture, string caption) => $"""
        <figure><h3>{Html.Clip(picture.Title, 200)}</h3>{picture.Inline()}
        <figcaption>{Html.Clip(caption, MaxNoteLength)} <button class="save" hidden>Save SVG</button></figcaption></figure>
        """;

    public static Html Gallery(IEnumerable<Html?> figures) => $"""<div class="gallery">{figures}</div>""";

    /// <summary>The first <paramref name="textColumns"/> are aligned left, and the rest, which hold numbers, right.</summary>
    public static Html Table(IReadOnlyList<string> headers, IEnumerable<IEnumerable<string>> rows, int textColumns = 1)
    {
        var all = rows.ToList();
        var length = 0;
        var shown = all.Take(MaxCells / headers.Count)
            .Select(row => row.Select(cell => Html.Clip(cell, MaxCellLength)).ToList())
            .TakeWhile(row => (length += row.Sum(cell => cell.Length)) < MaxTableLength)
            .ToList();
        var rest = Note($"The last {Words.Count(all.Count - shown.Count, "row")} are left out; --json has them.");
        return $"""
            <div class="table" tabindex="0"><table>
            <thead>{Row("th", headers)}</thead><tbody>{shown.Select(row => Row("td", row))}</tbody>
            </table></div>{Html.If(shown.Count < all.Count, rest)}
            """;

        Html Row(string tag, IEnumerable<string> cells) => $"<tr>{cells.Select((cell, index) => Cell(tag, cell, index))}</tr>\n";

        Html Cell(string tag, string text, int column) => $"<{tag}{(column < textColumns ? "" : " class=n")}>{text}</{tag}>";
    }

    /// <summary>The lines after the sentence are values, lined up in columns.</summary>
    private static Html Explain(Violation violation)
    {
        var parts = violation.ToString().Split('\n', 2);
        var values = parts.Skip(1).Select(lines => Html.Of($"<pre>{Html.Clip(lines, MaxCodeLength)}</pre>"));
        return $"<p>{Html.Clip(parts[0], MaxNoteLength)}</p>{values}";
    }
}
