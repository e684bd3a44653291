using ActorReplicas.Cli.Output;
using ActorReplicas.Emulator;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Papers;

/// <summary>The result of <c>reproduce</c>, and its text and JSON.</summary>
internal sealed class Reproduction
{
    public const string Key = "Ours is a mean ± half its 95% interval. An open row is neither a pass nor a failure: "
        + "the paper leaves a setting out, or its number does not follow from its text.";

    private const int Width = 120;

    public List<(Paper Paper, Exhibit Exhibit)> Exhibits { get; } = [];

    public bool Passed => Count(Verdict.Fails) == 0;

    public string Tally =>
        $"{Count(Verdict.Matches)} rows match, {Count(Verdict.Fails)} fail and {Count(Verdict.Open)} are open.";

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

    public int Count(Verdict verdict) => Exhibits.Sum(entry => entry.Exhibit.Claims.Count(claim => claim.Verdict == verdict));

    public JObject ToJson(bool isFull) => new()
    {
        ["format"] = ResultJson.Format,
        ["passed"] = Passed,
        ["full"] = isFull,
        ["rows"] = new JArray(
            from entry in Exhibits
            from claim in entry.Exhibit.Claims
            select new JObject
            {
                ["paper"] = entry.Paper.Name,
                ["exhibit"] = entry.Exhibit.Title,
                ["what"] = claim.What,
                ["gives"] = claim.Basis,
                ["published"] = claim.Published,
                ["ours"] = claim.Ours,
                ["tolerance"] = claim.Tolerance,
                ["verdict"] = claim.VerdictText.ToLowerInvariant(),
                ["reason"] = claim.Reason,
                ["scenarios"] = new JArray(entry.Exhibit.Scenarios),
            }),
    };
}
