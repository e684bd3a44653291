using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Reports;

/// <summary>The unit in which a chart shows a metric: one that suits its largest value.</summary>
internal sealed record AxisUnit(string Title, double Factor)
{
    public static AxisUnit Of(string metric, IEnumerable<PointResult> points)
    {
        var largest = points.Max(point => point.Metrics.GetValueOrDefault(metric)?.Mean) ?? 0;
        if (ResultWords.Amount(metric, largest).Split(' ') is not [_, var unit])
            return new(metric, 1);
        return new($"{metric} ({unit})",
            Quantities.Bytes($"1 {unit}") ?? (Quantities.Ticks($"1 {unit}")!.Value / TimeSpan.TicksPerSecond));
    }

    public Estimate Scale(Estimate estimate) => new(estimate.Mean / Factor, estimate.Low / Factor, estimate.High / Factor);
}
