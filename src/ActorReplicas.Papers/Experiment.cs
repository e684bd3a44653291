using ActorReplicas.Reports;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Papers;

/// <summary>A scenario that has been run. Its points are named by their swept values, in the sweep's order.</summary>
internal sealed record Experiment(string Name, ScenarioFile File, ScenarioResult Result)
{
    /// <summary>A metric that a broken run did not measure is not a number, and so fails every comparison.</summary>
    public static Sample Measure(PointResult point, string metric) =>
        point.Metrics.TryGetValue(metric, out var estimate) ? Sample.Of(estimate, point.Runs) : new Sample(double.NaN);

    /// <summary>The points whose first swept values are these.</summary>
    public List<PointResult> Points(params string[] values) =>
        [.. Result.Points.Where(
            point => point.Parameters.PropertyValues().Select(ResultWords.Show).Take(values.Length).SequenceEqual(values))];

    public Sample At(string metric, params string[] values) => Measure(Points(values).Single(), metric);

    public List<Sample> Along(string metric, params string[] values) =>
        Points(values).ConvertAll(point => Measure(point, metric));

    public Chart Chart(string title, string metric) => new SweepCharts(File, Result).Of(metric).Chart with { Title = title };

    public IReadOnlyList<Chart> Stack(string title) =>
        [.. new SweepCharts(File, Result).Stacks().Select(stack => stack.Chart with { Title = title })];
}
