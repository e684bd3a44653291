using ActorReplicas.Hocon;
using ActorReplicas.Papers;

namespace ActorReplicas.Cli.Output;

/// <summary>The result of <c>reproduce</c> for people.</summary>
internal static class ReproductionText
{
    private const int Width = 120;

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
        if (exhibit.Scenarios.Count > 0)
            terminal.Line($"From {Words.List(exhibit.Scenarios)}.");
        terminal.Line();
    }

    public static void WriteWrapped(Terminal terminal, string text)
    {
        for (int end; text.Length > Width && (end = text.LastIndexOf(' ', Width)) > 4; text = "   " + text[end..])
            terminal.Line(text[..end]);
        terminal.Line(text);
    }
}
