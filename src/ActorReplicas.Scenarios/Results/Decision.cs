using ActorReplicas.Emulator.Settings;

namespace ActorReplicas.Scenarios;

/// <summary>What <c>choose</c> came to.</summary>
/// <param name="Choice">What was asked.</param>
/// <param name="Eligible">The points whose checks held and whose whole intervals meet the budget, best first.</param>
internal sealed record Decision(Choice Choice, IReadOnlyList<PointResult> Eligible)
{
    public PointResult? Chosen => Eligible.Count > 0 ? Eligible[0] : null;

    public static Decision Of(Choice choice, IEnumerable<PointResult> points) => new(choice, [
        .. points
            .Where(point => point.Violations.Count == 0 && point.Metrics.ContainsKey(choice.Metric))
            .Where(point => choice.Budget.All(bound => Meets(point.Metrics.GetValueOrDefault(bound.Metric), bound)))
            .OrderBy(point => point.Metrics[choice.Metric].Mean * (choice.WantsMost ? -1 : 1)),
    ]);

    private static bool Meets(Estimate? estimate, Expectation bound) =>
        estimate is not null && bound.Complaint(estimate.Low ?? estimate.Mean) is null
            && bound.Complaint(estimate.High ?? estimate.Mean) is null;
}
