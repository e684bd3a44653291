using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Workloads;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Reports;

/// <summary>How results are put, in the terminal and in reports alike.</summary>
internal static class ResultWords
{
    public const int SweepColumns = 4;

    /// <summary>With a timed workload the number of syncs varies, so a rate for each event would mislead.</summary>
    private static readonly string[] TimedHeadline =
        [Metric.Conflicts, Metric.DelayP95, Metric.BytesSent, Metric.Staleness, Metric.DelayP50, Metric.LostMessages];

    private static readonly string[] Headline =
    [
        Metric.ConflictRate, Metric.ConvergenceRounds, Metric.IdenticalConflictRate, Metric.Staleness, Metric.DataPerUpdate,
        Metric.MetadataSent,
        Metric.LostMessages, Metric.DataMessages,
    ];

    public static string Heading(ScenarioFile file)
    {
        var scenario = file.First;
        return file.PointCount > 1
            ? $"{scenario.Name}: {Words.Count(file.PointCount, "point")}, {Words.Count(file.RunCount, "run")} in all"
            : $"{scenario.Name}: {scenario.Kind.Protocol}, {Words.Count(scenario.Roster.Count, "replica")}, "
                + $"{Words.Count(scenario.Topology.LinkCount, "link")}, {Words.Count(scenario.Runs, "run")} from seed "
                + $"{scenario.Seed}";
    }

    public static string Label(PointResult point) =>
        string.Join(", ", point.Parameters.Properties().Select(parameter => $"{parameter.Name} = {Show(parameter.Value)}"));

    /// <summary>Each once. One that is not about every point says which it is about.</summary>
    public static IEnumerable<string> Notes(ScenarioResult result) =>
        from point in result.Points
        from note in point.Notes
        group point by note into points
        let others = points.Count() > 1 ? $", and {Words.Number(points.Count() - 1)} more" : ""
        select $"Note{(points.Count() < result.Points.Count ? $" ({Label(points.First())}{others})" : "")}: {points.Key}";

    public static string Show(JToken parameter) =>
        parameter.Type == JTokenType.String ? (string)parameter! : HoconWriter.Inline(parameter);

    /// <summary>A time or a size has its unit.</summary>
    public static string Amount(string metric, double value) => UnitOf(metric, value)?.Show(value) ?? Words.Number(value);

    public static Unit? UnitOf(string metric, double value) =>
        Metric.IsTime(metric) ? Words.UnitOfTime(value) : Metric.IsSize(metric) ? Words.UnitOfSize(value) : null;

    public static string Interval(Estimate? estimate, string metric = "") =>
        estimate is { Low: { } low, High: { } high } && low < high ? $"{Amount(metric, low)} to {Amount(metric, high)}" : "";

    public static string[] Cells(string metric, Estimate estimate) =>
        [metric, Amount(metric, estimate.Mean), Interval(estimate, metric)];

    /// <summary>
    /// The columns of a sweep's table: those asked for, or else what the scenario chooses by, expects and measures.
    /// </summary>
    public static List<string> HeadlineMetrics(ScenarioResult result, Scenario scenario)
    {
        if (scenario.ShownMetrics.Count > 0)
            return [.. scenario.ShownMetrics.Distinct()];

        IEnumerable<string> deciding = scenario.Choice is { } choice
            ? [choice.Metric, .. choice.Budget.Select(bound => bound.Metric)]
            : [];
        var usual = scenario.Workload is TimedWorkload
            ? TimedHeadline.Concat(scenario.Kind.Metrics)
            : scenario.Kind.Metrics.Concat(Headline);
        return
        [
            .. deciding
                .Concat(scenario.Expectations.Select(expectation => expectation.Metric))
                .Concat(usual.Where(name => result.Points.Any(point => point.Metrics.GetValueOrDefault(name)?.Mean > 0)))
                .Distinct()
                .Take(SweepColumns),
        ];
    }

    public static string WithMargin(IReadOnlyDictionary<string, Estimate> metrics, string metric) =>
        metrics.GetValueOrDefault(metric) switch
        {
            null => "",
            { Mean: var mean, High: { } high } when high > mean => $"{Amount(metric, mean)} ± {Margin(metric, high - mean)}",
            var exact => Amount(metric, exact.Mean),
        };

    /// <summary>A row for each group under a row of headings, or nothing if there are no groups.</summary>
    public static List<string[]> GroupTable(PointResult point)
    {
        var metrics = Metric.ByGroup.Where(
            name => name != Metric.DelayP99 && point.Groups.Any(group => group.Metrics.ContainsKey(name))).ToList();
        var rows = point.Groups.Select(string[] (entry) =>
        [
            entry.Group.Name, Words.Number(entry.Group.Members.Length),
            .. metrics.Select(name => entry.Metrics.GetValueOrDefault(name) is { } estimate ? Amount(name, estimate.Mean) : ""),
        ]);
        return point.Groups.Count == 0 ? [] : [["group", "replicas", .. metrics], .. rows];
    }

    private static string Margin(string metric, double margin) =>
        UnitOf(metric, margin)?.Show(margin, digits: 2) ?? Words.Number(Words.Round(margin, 2));
}
