using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Reports;

/// <summary>How results are put, in the terminal and in reports alike.</summary>
internal static class ResultWords
{
    public const int SweepColumns = 4;

    /// <summary>What a sweep's table prefers to show, after the metrics that the scenario has expectations of.</summary>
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

    public static string Show(JToken parameter) =>
        parameter.Type == JTokenType.String ? (string)parameter! : HoconWriter.Inline(parameter);

    public static string Interval(Estimate? estimate) =>
        estimate is { Low: { } low, High: { } high } && low < high ? $"{Words.Number(low)} to {Words.Number(high)}" : "";

    public static List<string> HeadlineMetrics(ScenarioResult result, Scenario scenario) => [.. scenario.Expectations
        .Select(expectation => expectation.Metric)
        .Concat(scenario.Kind.Metrics.Concat(Headline)
            .Where(name => result.Points.Any(point => point.Metrics.GetValueOrDefault(name)?.Mean > 0)))
        .Distinct()
        .Take(SweepColumns)];

    public static string WithMargin(Estimate? estimate) => estimate switch
    {
        null => "",
        { High: { } high } when high > estimate.Mean =>
            $"{Words.Number(estimate.Mean)} ± {Words.Number(double.Parse($"{high - estimate.Mean:G2}", provider: null))}",
        _ => Words.Number(estimate.Mean),
    };
}
