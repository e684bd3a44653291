using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using ActorReplicas.Search;
using ActorReplicas.Search.Stress;

namespace ActorReplicas.Reports;

/// <summary>The page of <c>stress --report</c>.</summary>
internal static class StressReport
{
    public static Page Of(
        ScenarioFile file, long firstSeed, StressResult result, List<(StressFailure Failure, Finding File)> findings,
        CancellationToken cancellation)
    {
        var seeds = Words.Count(result.Seeds, "seed");
        var page = new Page(
            "stress", file.First.Name, $"{seeds} under varied faults, from seed {firstSeed}. {file.First.Description.Trim()}");
        var failed = result.Failures.Select(each => $"{each.Violation.Check}, in {Words.Count(each.Seeds, "seed")}");
        page.Add(null,
        [
            findings.Count == 0
                ? Blocks.Verdict(true, "Passed", $"No check failed in {seeds}.")
                : Blocks.Verdict(false, "Failed", $"{Words.List(failed)}."),
            .. findings.Select(finding => Blocks.Violations([finding.File.Violation], finding.File.Replay)),
            Blocks.Tiles(
            [
                ("seeds", Words.Number(result.Seeds), ""),
                ("failing seeds", Words.Number(findings.Sum(finding => finding.Failure.Seeds)), ""),
                ("run twice", Words.Number(result.Repeated), "to confirm determinism"),
                ("faults and rare paths", Words.Number(result.Reached.Count), "reached at least once"),
            ]),
            .. result.Notes.Select(Blocks.Note),
        ]);

        if (findings is [var (failure, written), ..])
        {
            var shrunk = ScenarioFile.Parse(written.Text, written.Path, file.Sources).First;
            var recording = Rerun.Fill(new Recording(new RunOrder(0, shrunk, shrunk.Seed), written.Violation), cancellation);
            var (walkthrough, picture) = Walkthrough.Of(recording);
            page.MainPicture = picture;
            page.Add($"Seed {failure.Seed}, shrunk to {failure.Size}", walkthrough);
            page.Add("The shrunk scenarios", [
                Blocks.Note("replicas run FILE --report PATH draws any of them."),
                .. findings.Select(finding => Blocks.Folded(finding.File.Path, Blocks.Code(finding.File.Text.TrimEnd())))]);
        }

        var shares = result.Reached.InOrder.Select(path => (path.Key, Share: 100.0 * path.Value / result.Seeds))
            .OrderByDescending(path => path.Share).ToList();
        if (shares.Count > 0)
        {
            var bars = ChartPainter.Bars("What the seeds reached", "% of seeds", shares);
            page.MainPicture ??= bars;
            var counts = shares.Select(path => new[] { path.Key, Words.Number(result.Reached[path.Key]) });
            page.Add(
                "Coverage",
                Blocks.Gallery([Blocks.Figure(bars, "A pass says little about a path that no seed took.")]),
                Blocks.Folded("The counts as a table", Blocks.Table(["fault or rare path", "seeds"], counts)));
        }

        RunReport.AddScenario(
            page, file, $"replicas stress{file.Command()["replicas run".Length..]} --seed {firstSeed} --seeds {result.Seeds}");
        return page;
    }
}
