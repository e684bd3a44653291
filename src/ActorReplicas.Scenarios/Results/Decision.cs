using ActorReplicas.Emulator.Settings;

namespace ActorReplicas.Scenarios;

/// <summary>What <c>choose</c> came to.</summary>
/// <param name="Choice">What was asked.</param>
/// <param name="Eligible">The points whose checks held and whose whole intervals meet the budget, best first.</param>
/// <param name="Uncertain">How many more would be better still, and meet the budget on average but not for certain.</param>
internal sealed record Decision(Choice Choice, IReadOnlyList<PointResult> Eligible, int Uncertain)
{
    public PointResult? Chosen => Eligible.Count > 0 ? Eligible[0] : null;

    public static Decision Of(Choice choice, IEnumerable<PointResult> points)
    {
        var onAverage = points
            .Where(point => point.Violations.Count == 0 && point.Metrics.ContainsKey(choice.Metric))
            .Where(point => Meets(point, estimate => estimate.Mean))
            .OrderBy(point => point.Metrics[choice.Metric].Mean * (choice.WantsMost ? -1 : 1))
            .ToList();
        var eligible = onAverage.FindAll(point => Meets(point, range => range.Low) && Meets(point, range => range.High));
        return new(choice, eligible, eligible is [var best, ..] ? onAverage.IndexOf(best) : onAverage.Count);

        bool Meets(PointResult point, Func<Estimate, double?> end) => choice.Budget.All(bound =>
            point.Metrics.GetValueOrDefault(bound.Metric) is { } estimate
                && bound.Complaint(end(estimate) ?? estimate.Mean) is null);
    }
}
