using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;

namespace ActorReplicas.Emulator.Steps;

/// <summary>Expects something of the metrics so far.</summary>
internal sealed record ExpectMetrics(IReadOnlyList<Expectation> Expectations) : Step
{
    public override async Task Perform(Driver driver)
    {
        var metrics = await new Measure().Perform(driver);
        foreach (var expectation in Expectations)
        {
            if (expectation.Complaint(metrics.TryGetValue(expectation.Metric, out var value) ? value : null) is { } complaint)
                await FailExpectation(driver, complaint);
        }
    }
}
