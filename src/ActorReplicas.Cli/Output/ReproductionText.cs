using ActorReplicas.Hocon;
using ActorReplicas.Papers;

namespace ActorReplicas.Cli.Output;

/// <summary>The result of <c>reproduce</c> for people.</summary>
internal static class ReproductionText
{
    private const int Width = 120;

    public static void WriteHeading(Terminal terminal, Paper paper) =>
        WriteWrapped(terminal, $"== {paper.Name}. {paper.Citation}\n");

    public static void WriteVerdict(Terminal terminal, Reproduction result)
    {
        WriteWrapped(terminal, Reproduction.Key);
        terminal.Verdict(result.Passed, $"{(result.Passed ? "PASSED" : "FAILED")}: {result.Tally}");
    }

    public static void Write(Terminal terminal, Exhibit exhibit)
    {
        var reasons = exhibit.Reasons;
        terminal.Line(exhibit.Title);
        terminal.Table(
            ["", "gives", "published", "ours", "tolerance", "verdict"],
            exhibit.Claims.Select(claim => new[]
            {
                claim.What, claim.Basis, claim.Published, claim.Ours, claim.Tolerance,
                $"{claim.VerdictText} [{reasons.IndexOf(claim.Reason) + 1}]",
            }),
            textColumns: 6);
        foreach (var (index, reason) in reasons.Index())
            WriteWrapped(terminal, $"[{index + 1}] {reason}");
        foreach (var footnote in exhibit.Footnotes)
            WriteWrapped(terminal, $"Note: {footnote}");
        if (exhibit.Scenarios.Count > 0)
            terminal.Line($"From {Words.List(exhibit.Scenarios)}.");
        terminal.Line();
    }

    private static void WriteWrapped(Terminal terminal, string text)
    {
        for (int end; text.Length > Width && (end = text.LastIndexOf(' ', Width)) > 4; text = "   " + text[end..])
            terminal.Line(text[..end]);
        terminal.Line(text);
    }
}
