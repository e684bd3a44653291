using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Reports;

/// <summary>The page of <c>run --report</c>.</summary>
internal static class RunReport
{
    private const int ViolationsShown = 3;
    private const int NotesShown = 10;
    private const int MaxTiles = 6;

    private static readonly string[] TileMetrics =
        [Metric.LostMessages, Metric.ConvergenceRounds, Metric.ConflictRate, Metric.DataMessages, Metric.Syncs,
            Metric.ConvergenceSeconds];

    public static Page Of(ScenarioFile file, ScenarioResult result, Recording recording, Comparison? comparison = null)
    {
        var page = new Page(
            "run", result.Name, $"{ResultWords.Heading(file)[(file.First.Name.Length + 2)..]}. {file.First.Description.Trim()}");
        var notes = ResultWords.Notes(result).Take(NotesShown).Select(Blocks.Note);
        var single = result.Points is [{ Parameters.Count: 0 } only] ? only : null;
        page.Add(null, [.. Verdict(result), Decided(result), single is null ? null : Tiles(single, file.First.Kind), .. notes]);
        if (comparison is not null)
            page.Add("Side by side", SideBySide.Of(comparison));
        if (single is null)
            AddSweep(page, file, result);
        if (recording.Failure is not null)
            page.MainPicture = null;
        AddRun(page, recording, file.RunCount > 1 ? $"One run: {Name(file, result, recording.Order)}" : "What happened");
        if (single is not null)
            page.Add("Metrics", Metrics(single));
        if ((single ?? result.Decision?.Chosen) is { Groups.Count: > 0 } point
            && ResultWords.GroupTable(point) is [var headers, .. var rows])
            page.Add(single is null ? "The chosen point, by group" : "By group", Blocks.Table(headers, rows));
        AddScenario(page, file, file.Command());
        return page;
    }

    public static string Name(ScenarioFile file, ScenarioResult result, RunOrder order) =>
        $"seed {order.Seed}{(file.PointCount > 1 ? $", {Html.Clip(ResultWords.Label(result.Points[order.Point]), 200)}" : "")}";

    private static void AddRun(Page page, Recording recording, string heading)
    {
        var scenario = recording.Order.Scenario;
        var (walkthrough, picture) = Walkthrough.Of(recording);
        page.MainPicture ??= picture;
        page.Add(heading, walkthrough);
        page.Add("The network",
            Blocks.Gallery([recording.Spread.Figure(scenario), TopologyPicture.Figure(scenario.Topology, scenario.Roster)]));
    }

    public static void AddScenario(Page page, ScenarioFile file, string command) => page.Add(
        "Repeat it",
        Blocks.Code(command),
        Blocks.Note(
            "The scenario, with its includes, substitutions and overrides resolved. "
            + "Keys that it leaves out have their defaults."),
        Blocks.Code(HoconWriter.Document(
            new JObject(((JObject)SettingJson.Of(file.Resolved)).Properties().Where(key => key.Name != "vars"))).TrimEnd()));

    private static Html? Decided(ScenarioResult result) =>
        result.Decision is { } decision
            ? Blocks.Verdict(decision.Chosen is not null, "Decision", DecisionWords.Sentence(decision))
            : null;

    private static IEnumerable<Html> Verdict(ScenarioResult result)
    {
        var violations = result.Points.SelectMany(point => point.Violations).ToList();
        var failed = result.Points.Sum(point => (long)point.FailedRuns);
        var runs = result.Points.Sum(point => (long)point.Runs);
        var expected = result.Points.SelectMany(point => point.ExpectedViolations)
            .DistinctBy(found => found.Violation.Check).ToList();
        var held = expected.Count > 0
            ? "The checks below failed, as the scenario expects. All else"
            : "Every check and expectation";
        yield return result.Passed
            ? Blocks.Verdict(true, "Passed", $"{held} held{(runs > 1 ? $" in {Words.Count(runs, "run")}" : "")}.")
            : Blocks.Verdict(
                false, "Failed", Words.List(violations.Select(found => found.Violation.Check).Distinct().DefaultIfEmpty("choose"))
                + $"{(failed > 0 && runs > 1 ? $", in {Words.Number(failed)} of {Words.Count(runs, "run")}" : "")}.");
        var shown = (result.Passed ? expected : violations).Take(ViolationsShown);
        foreach (var run in shown.GroupBy(found => found.Replay, found => found.Violation))
            yield return Blocks.Violations(run, run.Key);
        if (violations.Count > ViolationsShown)
            yield return Blocks.Note($"--json lists {Words.Number(violations.Count - ViolationsShown)} more.");
    }

    private static Html Tiles(PointResult point, ReplicaKind kind) => Blocks.Tiles(new[] { Metric.Updates, Metric.Conflicts }
        .Concat(kind.LeadingMetrics).Concat(TileMetrics)
        .Where(name => point.Metrics.GetValueOrDefault(name) is { } estimate
            && (estimate.Mean > 0 || name is Metric.Updates or Metric.Conflicts))
        .Take(MaxTiles)
        .Select(name =>
            (name, ResultWords.Amount(name, point.Metrics[name].Mean),
                name == Metric.ConflictRate && point.Model.ConflictRate is { } rate
            ? $"the model gives {Words.Number(rate)}"
            : ResultWords.Interval(point.Metrics[name], name))));

    private static Html Metrics(PointResult point)
    {
        string[] headers = point.Runs > 1 ? ["metric", "mean", "95% interval"] : ["metric", "value"];
        var rows = point.Metrics.Select(
            metric => ResultWords.Cells(metric.Key, metric.Value)[..headers.Length]);
        var halves = rows.Chunk((point.Metrics.Count + 1) / 2).Select(half => Blocks.Table(headers, half));
        return $"{Blocks.Gallery(halves)}{Blocks.Note($"Digest {point.Digest}.")}";
    }

    private static void AddSweep(Page page, ScenarioFile file, ScenarioResult result)
    {
        var sweep = new SweepCharts(file, result);
        var hasModel = result.Points.Any(point => point.Model.ConflictRate is not null);
        var metrics = ResultWords.HeadlineMetrics(result, file.First);
        if (hasModel)
            metrics = [.. metrics.Prepend(Metric.ConflictRate).Distinct()];
        var figures = metrics
            .Except([Metric.Replicas, Metric.Links, Metric.Groups, Metric.ModelError])
            .Where(name => result.Points.Any(point => point.Metrics.GetValueOrDefault(name) is { Mean: not 0 }))
            .Select(sweep.Of)
            .ToList();
        figures.InsertRange(Math.Min(1, figures.Count), sweep.Stacks());
        if (result.Decision is { } decision && DecisionWords.TradeOff(decision, result) is { } tradeOff)
            figures.Insert(0, tradeOff);
        var pictures = figures.ConvertAll(figure => (Picture: figure.Chart.Draw(), figure.Caption));
        page.MainPicture = pictures.FirstOrDefault().Picture;

        List<string> keys = [.. result.Points[0].Parameters.Properties().Select(parameter => parameter.Name)];
        var table = Blocks.Table(
            [.. keys, .. metrics, .. hasModel ? ["model's conflict-rate"] : Array.Empty<string>(), "checks"],
            result.Points.Select(point => point.Parameters.PropertyValues().Select(ResultWords.Show)
                .Concat(metrics.Select(name => ResultWords.WithMargin(point.Metrics, name)))
                .Concat(hasModel ? [point.Model.ConflictRate is { } rate ? Words.Number(rate) : ""] : [])
                .Append(point.Violations.Count == 0 ? "held" : "FAILED")),
            keys.Count);
        page.Add(
            "The sweep",
            Blocks.Gallery(pictures.Select(figure => Blocks.Figure(figure.Picture, figure.Caption))),
            Blocks.Folded($"The {Words.Count(result.Points.Count, "point")} as a table", table));
    }
}
