using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Runs;

/// <summary>The course of a run: the script and the workload under faults, then healing, settling and the final checks.</summary>
internal sealed record WholeRun : Routine<RunResult>
{
    public override async Task<RunResult> Perform(Driver driver)
    {
        await new BeginRun().Perform(driver);
        await new PlayScenario().Perform(driver);
        return await new EndRun().Perform(driver);
    }
}

/// <summary>Starts the replicas and the random faults.</summary>
internal sealed record BeginRun : Routine
{
    public override async Task Perform(Driver driver)
    {
        await driver.Replicas.StartAll();
        var groups = (await driver.AskObserver(new GetStatus())).Groups;
        if (groups.Length > 1)
        {
            var sizes = Words.List(groups.Select(group => Words.Number(group.Length)), most: 10);
            await driver.Note(
                $"The topology is disconnected: {groups.Length} groups, of {sizes} replicas. Each is judged by itself.");
        }

        RandomFaults.Start(driver);
    }
}

/// <summary>Plays the script and the workload.</summary>
internal sealed record PlayScenario : Routine
{
    public override async Task Perform(Driver driver)
    {
        var script = new ScriptPlayer(driver.Scenario.Script);
        var timed = script.PlayTimedSteps(driver);
        await script.PlayLeadingSteps(driver);
        if (driver.Scenario.Workload is { } workload)
            await workload.Play(driver);
        await timed;
    }
}

/// <summary>Takes the metrics, lifts the faults, settles and applies the final checks.</summary>
internal sealed record EndRun : Routine<RunResult>
{
    public override async Task<RunResult> Perform(Driver driver)
    {
        driver.IsEnding = true;

        // Messages still held are lost. The sessions that follow them in a sync are held too, so this takes several turns.
        do
            await driver.Quiet();
        while (await driver.AskFabric(new DropAllHeld()));
        var metrics = await new Measure().Perform(driver);

        // A random fault that has just begun gets the instant to finish in.
        await driver.Wait(ScriptPlayer.Pause);
        driver.Trace(TraceKind.Settle, null, "faults are lifted, and the replicas settle");
        await driver.TellFabric(new LiftFaults());
        await driver.Replicas.StartTheRest();
        await Settling.Settle(driver);
        await Audits.Everyone(driver);
        return await driver.AskObserver(new Conclude(metrics, await driver.AskFabric(new GetTraffic())));
    }
}
