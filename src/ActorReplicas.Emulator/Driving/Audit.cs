using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Tracing;

namespace ActorReplicas.Emulator.Driving;

/// <summary>Looks at replicas directly, where the observer otherwise goes by their reports.</summary>
internal static class Audit
{
    public static async Task One(Stage stage, int replica)
    {
        var run = stage.Run;
        var family = run.Scenario.Family;

        // Sent on from inside the replica's turn, the audit keeps its place among that replica's reports.
        await await stage.Ask(replica, state =>
        {
            var (held, claims) = (family.Inspect(state, run.Items), state.Knowledge);
            var shown = run.Trace is { WantsStates: true } ? family.Describe(state, run.Items, run.Sites.NameOf) : null;
            return stage.TellObserver(observer =>
            {
                observer.Judge.Audit(replica, held, claims);
                if (shown is not null)
                    run.Trace?.Write(new TraceEvent(run.Now, TraceKind.State, replica, "") { State = shown });
            });
        });
    }

    public static async Task Everyone(Stage stage)
    {
        foreach (var replica in stage.Replicas.Running)
            await One(stage, replica);
    }

    /// <summary>Whether the replicas of each group have equal content and equal knowledge.</summary>
    public static async Task<bool> AllAgree(Stage stage)
    {
        if (await stage.AskObserver(observer => observer.Judge.ContentAgrees() ? observer.Groups : null) is not { } groups)
            return false;
        foreach (var group in groups)
        {
            Protocols.IKnowledge? first = null;
            foreach (var replica in group)
            {
                if (!stage.Replicas.IsRunning(replica))
                    return false;
                var knowledge = await stage.Ask(replica, state => state.Knowledge);
                if (!knowledge.SameAs(first ??= knowledge))
                    return false;
            }
        }

        return true;
    }

    /// <summary>The metrics so far.</summary>
    public static async Task<Metrics> Measure(Stage stage)
    {
        await stage.Quiet();
        var topology = stage.Run.Scenario.Topology;
        var metrics = new Metrics { [Metric.Replicas] = topology.Count, [Metric.Links] = topology.LinkCount };
        foreach (var (name, value) in stage.Counted)
            metrics[name] = value;
        await stage.TellFabric(fabric => fabric.Traffic.AddTo(metrics));
        await stage.TellObserver(observer =>
        {
            observer.AddTo(metrics);
            metrics[Metric.Groups] = observer.Groups.Count;
        });

        var (stored, running) = (0L, 0);
        foreach (var replica in stage.Replicas.Running)
            (stored, running) = (stored + await stage.Ask(replica, state => state.MetadataSize), running + 1);
        metrics.SetRatio(Metric.MetadataStored, stored, running);
        return metrics.WithRates();
    }
}
