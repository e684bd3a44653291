using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Driving;

/// <summary>The course of a run: the script and the workload under faults, then healing, settling and the final checks.</summary>
internal static class Play
{
    public static async Task<RunResult> Whole(Stage stage)
    {
        await Begin(stage);
        if (stage.Run.Scenario is { Workload: null, Script.Count: 0 })
            await stage.Note("The scenario has neither a workload nor a script, so nothing was written.");
        await Perform(stage);
        return await End(stage);
    }

    public static async Task Begin(Stage stage)
    {
        await stage.Replicas.StartAll();
        var groups = await stage.AskObserver(observer => observer.Groups);
        if (groups.Count > 1)
        {
            await stage.Note($"The topology is disconnected: {groups.Count} groups, of "
                + $"{Words.List(groups.Select(group => Words.Number(group.Count)), most: 10)} replicas. Each is "
                + "judged by itself.");
        }

        Nemesis.Unleash(stage);
    }

    public static async Task Perform(Stage stage)
    {
        var script = new Script(stage.Run.Scenario.Script);
        var timed = script.PlayTimedSteps(stage);
        await script.PlayLeadingSteps(stage);
        if (stage.Run.Scenario.Workload is { } workload)
            await workload.Play(stage);
        await timed;
    }

    public static async Task<RunResult> End(Stage stage)
    {
        stage.IsEnding = true;
        await EndOpenSessions(stage);
        var metrics = await Audit.Measure(stage);

        // A random fault that has just begun gets the instant to finish in.
        await stage.Wait(Script.Pause);
        stage.Trace(TraceKind.Settle, null, "faults are lifted, and the replicas settle");
        await stage.TellFabric(fabric => fabric.Connectivity.LiftAllFaults());
        await stage.Replicas.StartTheRest();
        await Settling.Settle(stage);
        await Audit.Everyone(stage);

        var (traffic, reached) = await stage.AskFabric(fabric => (fabric.Traffic.Digest, fabric.Traffic.Coverage));
        return await stage.AskObserver(observer =>
        {
            observer.Judge.Finish();
            observer.SaveProgress();
            var digest = observer.Violations.Aggregate(
                StableHash.Mix(traffic, observer.Digest), (hash, found) => StableHash.Mix(hash, found.Check));
            return new RunResult(
                stage.Run.Seed, metrics, observer.Violations, observer.Notes, digest, reached.With(observer.Coverage))
            {
                ScriptFailure = observer.FirstScriptFailure,
            };
        });
    }

    /// <summary>
    /// Messages still held are lost. The sessions that follow them in a sync are held too, so this takes several turns.
    /// </summary>
    private static async Task EndOpenSessions(Stage stage)
    {
        do
            await stage.Quiet();
        while (await stage.AskFabric(fabric => fabric.DropAllHeld()));
    }
}
