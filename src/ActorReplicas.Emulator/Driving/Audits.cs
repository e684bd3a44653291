using ActorReplicas.Emulator.Messages;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Driving;

/// <summary>Looks at replicas directly, where the observer otherwise goes by their reports.</summary>
internal static class Audits
{
    public static async Task Everyone(Driver driver)
    {
        foreach (var replica in driver.Replicas.Running)
            await driver.Audit(replica);
    }

    /// <summary>Whether the replicas of each group have equal content and equal knowledge.</summary>
    public static async Task<bool> AllAgree(Driver driver)
    {
        if (await driver.AskObserver(new CompareContent()) is not { } groups)
            return false;

        foreach (var group in groups)
        {
            IKnowledge? first = null;
            foreach (var replica in group)
            {
                if (!driver.Replicas.IsRunning(replica))
                    return false;
                var knowledge = await driver.Ask(replica, new GetKnowledge());
                if (!knowledge.SameAs(first ??= knowledge))
                    return false;
            }
        }

        return true;
    }
}

/// <summary>Asks for the metrics so far.</summary>
internal sealed record Measure : Routine<IReadOnlyDictionary<string, double>>
{
    public override async Task<IReadOnlyDictionary<string, double>> Perform(Driver driver)
    {
        await driver.Quiet();
        var topology = driver.Run.Topology;
        var metrics = new Metrics { [Metric.Replicas] = topology.Count, [Metric.Links] = topology.LinkCount };
        metrics.Add(driver.Counted);
        metrics.Add((await driver.AskFabric(new GetTraffic())).Metrics);
        metrics.Add(await driver.AskObserver(new GetMetrics()));

        List<KeyValuePair<string, double>> gauges = [];
        foreach (var replica in driver.Replicas.Running)
            gauges.AddRange(await driver.Ask(replica, new GetGauges()));
        // A judge that knows the values held has counted their bytes already, and the replicas add their metadata's.
        foreach (var gauge in gauges.GroupBy(gauge => gauge.Key, gauge => gauge.Value))
            metrics[gauge.Key] = metrics.GetValueOrDefault(gauge.Key) + gauge.Average();
        return metrics.WithRates();
    }
}
