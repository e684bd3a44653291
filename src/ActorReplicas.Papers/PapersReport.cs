using ActorReplicas.Hocon;
using ActorReplicas.Reports;

namespace ActorReplicas.Papers;

/// <summary>The page of <c>reproduce --report</c>.</summary>
internal static class PapersReport
{
    public static Page Of(Reproduction result, string command)
    {
        var page = new Page("reproduce", "The papers, reproduced", Reproduction.Key);
        var papers = result.Exhibits.GroupBy(entry => entry.Paper, entry => entry.Exhibit).ToList();
        page.Add(null, Blocks.Verdict(result.Passed, result.Passed ? "Passed:" : "Failed:", result.Tally),
            Blocks.Tiles(papers.Select(paper =>
        {
            var verdicts = paper.SelectMany(exhibit => exhibit.Claims).ToLookup(claim => claim.Verdict);
            return (paper.Key.Name, $"{verdicts[Verdict.Matches].Count()} match",
                $"{verdicts[Verdict.Fitted].Count()} fitted, {verdicts[Verdict.Differs].Count()} differ, "
                    + $"{verdicts[Verdict.Fails].Count()} fail");
        })));
        foreach (var paper in papers)
            page.Add(paper.Key.Citation, paper.Select(Section));
        page.Add("Repeat it", Blocks.Code(command),
            Blocks.Note("replicas new NAME writes out any scenario named above, to read, change and run."));
        page.MainPicture = result.Exhibits.SelectMany(entry => entry.Exhibit.Charts).FirstOrDefault()?.Draw();
        return page;
    }

    private static Html Section(Exhibit exhibit)
    {
        var reasons = exhibit.Reasons;
        var rows = exhibit.Claims.Select(claim => Html.Of($"""
            <tr><td>{claim.What}</td><td>{claim.Basis}</td><td>{claim.Published}</td><td>{claim.Ours}</td>
            <td>{claim.Tolerance}</td><td>{Badge(claim)} <sup>{reasons.IndexOf(claim.Reason) + 1}</sup></td></tr>
            """));
        var source = exhibit.Scenarios.Count > 0 ? $"From {Words.List(exhibit.Scenarios)}." : "From the analytical model.";
        return $"""
            <article class="exhibit"><h3>{exhibit.Title}</h3>
            <div><div class="table" tabindex="0"><table>
            <thead><tr><th>what</th><th>gives</th><th>published</th><th>ours</th><th>tolerance</th><th>verdict</th></tr></thead>
            <tbody>{rows}</tbody>
            </table></div>
            <ol>{reasons.Select(reason => Html.Of($"<li>{reason}</li>"))}</ol>
            {exhibit.Footnotes.Select(note => Blocks.Note(note))}{Blocks.Note(source)}</div>
            {Blocks.Gallery(exhibit.Charts.Select(chart => Blocks.Figure(chart.Draw(), "")))}</article>
            """;
    }

    private static Html Badge(Claim claim)
    {
        var (tone, sign) = claim.Verdict switch
        {
            Verdict.Matches => ("good", "✓"),
            Verdict.Fitted => ("open", "≈"),
            Verdict.Differs => ("open", "≠"),
            _ => ("bad", "✕"),
        };
        return $"""<span class="tone {tone}">{sign} {claim.VerdictText}</span>""";
    }
}
