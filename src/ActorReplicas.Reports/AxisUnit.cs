using ActorReplicas.Scenarios;

namespace ActorReplicas.Reports;

/// <summary>The unit in which a chart shows a metric: one that suits its largest value.</summary>
internal sealed record AxisUnit(string Title, double Factor)
{
    public static AxisUnit Of(string metric, IEnumerable<PointResult> points)
    {
        var largest = points.Max(point => point.Metrics.GetValueOrDefault(metric)?.Mean) ?? 0;
        return ResultWords.UnitOf(metric, largest) is { } unit ? new($"{metric} ({unit.Name})", unit.Factor) : new(metric, 1);
    }

    public Estimate Scale(Estimate estimate) => new(estimate.Mean / Factor, estimate.Low / Factor, estimate.High / Factor);
}
