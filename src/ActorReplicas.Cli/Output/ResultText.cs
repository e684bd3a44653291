using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Workloads;
using ActorReplicas.Hocon;
using ActorReplicas.Reports;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Cli.Output;

/// <summary>A run's result for people: one point in full, or a sweep as a row for each point.</summary>
internal static class ResultText
{
    private const int ViolationsShown = 5;

    private static readonly string[] ShownElsewhere = [Metric.Replicas, Metric.Links, Metric.Groups, Metric.ModelError];
    private static readonly string[] HiddenAtZero = [Metric.ControlMessages, Metric.UnconvergedUpdates];

    public static void Write(Terminal terminal, ScenarioFile file, ScenarioResult result)
    {
        terminal.Line(ResultWords.Heading(file));
        if (file.First.Description.Trim() is { Length: > 0 } description)
            terminal.Prose(description);
        terminal.Line();
        if (result.Points is [{ Parameters.Count: 0 } only])
            WritePoint(terminal, only, file.First);
        else
            WriteSweep(terminal, result, file.First);
        if (result.Decision is { } decision)
        {
            terminal.Line();
            terminal.Line(DecisionWords.Sentence(decision));
        }

        if ((result.Points is [var single] ? single : result.Decision?.Chosen) is { } detailed
            && ResultWords.GroupTable(detailed) is [var headers, .. var rows])
        {
            terminal.Line();
            terminal.Table(headers, rows);
        }

        terminal.Line();
        foreach (var note in ResultWords.Notes(result))
            terminal.Prose(note);
        WriteVerdict(terminal, result);
    }

    public static void WriteViolation(Terminal terminal, Violation violation, string replay)
    {
        WriteIndented(terminal, violation.ToString());
        terminal.Line($"  replay: {replay}");
    }

    private static void WriteIndented(Terminal terminal, string text)
    {
        foreach (var (index, line) in text.Split('\n').Index())
            terminal.Prose(index == 0 ? line : $"    {line}");
    }

    private static void WritePoint(Terminal terminal, PointResult point, Scenario scenario)
    {
        var shown = point.Metrics.Where(
            metric => !ShownElsewhere.Contains(metric.Key) && !(HiddenAtZero.Contains(metric.Key) && metric.Value.Mean == 0));
        string[] headers = point.Runs > 1 ? ["metric", "mean", "95% interval"] : ["metric", "value"];
        terminal.Table(headers,
            shown.Select(
                metric => ResultWords.Cells(metric.Key, metric.Value).Take(headers.Length)));
        if (point.Model.ConflictRate is not null)
        {
            terminal.Line();
            terminal.Table(["", "observed", "95% interval", "model", "agree"], [[Metric.ConflictRate, .. ModelCells(point)]]);
        }
        else if (scenario.Workload is EventsWorkload or TimedWorkload && point.Metrics.ContainsKey(Metric.ConflictRate))
        {
            terminal.Line();
            terminal.Prose(point.Model.Note!);
        }
    }

    private static void WriteSweep(Terminal terminal, ScenarioResult result, Scenario scenario)
    {
        var parameters = result.Points[0].Parameters.Properties().Select(parameter => parameter.Name).ToList();
        var hasModel = result.Points.Any(point => point.Model.ConflictRate is not null);
        var metrics = ResultWords.HeadlineMetrics(result, scenario).Where(name => !(hasModel && name == Metric.ConflictRate))
            .Take(hasModel && scenario.ShownMetrics.Count == 0 ? 2 : int.MaxValue).ToList();
        string[] modelHeaders = hasModel ? [Metric.ConflictRate, "95% interval", "model", "agree"] : [];
        terminal.Table(
            [.. parameters, .. modelHeaders, .. metrics, "checks"],
            result.Points.Select(point => point.Parameters.PropertyValues().Select(ResultWords.Show)
                .Concat(hasModel ? ModelCells(point) : [])
                .Concat(metrics.Select(name => ResultWords.WithMargin(point.Metrics, name)))
                .Append(point.Violations.Count == 0 ? "held" : "FAILED")),
            parameters.Count);
        terminal.Line();
        terminal.Line("show = [...] picks the columns. --json and --csv give every metric.");
        foreach (var note in result.Points.Select(point => point.Model.Note).OfType<string>().Distinct().Where(_ => hasModel))
            terminal.Line($"Where there is no model value: {note}");
    }

    private static string[] ModelCells(PointResult point)
    {
        var observed = point.Metrics.GetValueOrDefault(Metric.ConflictRate);
        return
        [
            observed is null ? "" : Words.Number(observed.Mean), ResultWords.Interval(observed),
            point.Model.ConflictRate is { } rate ? Words.Number(rate) : "",
            point.AgreesWithModel switch
            {
                true => "yes",
                false => "no",
                null => point.Model.ConflictRate is null ? "" : "needs 2 runs",
            },
        ];
    }

    private static void WriteVerdict(Terminal terminal, ScenarioResult result)
    {
        var expected = result.Points.SelectMany(point => point.ExpectedViolations).Select(found => found.Violation)
            .DistinctBy(found => found.Check).ToList();
        expected.ForEach(violation => WriteIndented(terminal, $"As expected, {violation}"));
        var violations = result.Points.SelectMany(point => point.Violations).ToList();
        foreach (var (violation, replay) in violations.Take(ViolationsShown))
            WriteViolation(terminal, violation, replay);
        if (violations.Count > ViolationsShown)
            terminal.Line($"... and {Words.Number(violations.Count - ViolationsShown)} more, which --json lists.");

        var digest = result.Points is [var only] ? $" Digest {only.Digest}." : "";
        var failed = result.Points.Sum(point => (long)point.FailedRuns);
        var runs = result.Points.Sum(point => (long)point.Runs);
        terminal.Verdict(result.Passed, result.Passed
            ? $"PASSED: {(expected.Count > 0 ? "the expected checks failed, and all else" : "every check and expectation")} "
                + $"held.{(result.Points.Any(point => point.Notes.Count > 0) ? " Mind the notes above." : "")}{digest}"
            : $"FAILED: {Words.List(violations.Select(found => found.Violation.Check).Distinct().DefaultIfEmpty("choose"))}"
                + $"{(failed > 0 && runs > 1 ? $", in {Words.Number(failed)} of {Words.Count(runs, "run")}" : "")}.{digest}");
    }
}
