using System.Collections.Immutable;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Protocols;

namespace ActorReplicas.Search.Explore;

/// <summary>The state that a schedule ends in.</summary>
/// <param name="Held">The messages that wait.</param>
/// <param name="Replicas">A hash of each replica.</param>
/// <param name="History">A hash of the observer's history.</param>
/// <param name="Status">What the observer has found.</param>
/// <param name="Sites">The identities so far.</param>
internal sealed record StateSeen(
    ImmutableArray<Flight> Held, ImmutableArray<ulong> Replicas, ulong History, ObserverStatus Status, SiteNames Sites);

/// <summary>Begins a run, performs each step at its time, and looks at the state that they lead to.</summary>
internal sealed record PlaySchedule(ImmutableArray<Step> Steps) : Routine<StateSeen>
{
    public override async Task<StateSeen> Perform(Driver driver)
    {
        await new BeginRun().Perform(driver);
        foreach (var step in Steps)
        {
            await driver.WaitUntil(step.Time!.Value);
            await step.Perform(driver);
        }

        await driver.Quiet();
        var held = await driver.AskFabric(new GetHeld());
        List<ulong> replicas = [];
        for (var replica = 0; replica < driver.Run.Roster.Count; replica++)
            replicas.Add(await Hash(driver, replica));
        var history = await driver.AskObserver(new GetFingerprint());
        var status = await driver.AskObserver(new GetStatus());
        return new StateSeen(held.Flights, [.. replicas], history, status, driver.Replicas.Sites);
    }

    /// <summary>
    /// What a replica stores is all of its state outside sessions. What it shows covers a protocol that stores nothing.
    /// </summary>
    private static async Task<ulong> Hash(Driver driver, int replica)
    {
        var lives = driver.Replicas;
        var shown = lives.IsRunning(replica) ? await driver.Ask(replica, new Describe(lives.Sites, int.MaxValue)) : "";
        var rows = await driver.AskObserver(new ReadRows(replica));
        return StableHash.Mix(StableHash.Mix(lives.BackupsFingerprint(replica), shown), Row.Fingerprint(rows));
    }
}
