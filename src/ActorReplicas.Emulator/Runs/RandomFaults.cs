using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Stepping;

namespace ActorReplicas.Emulator.Runs;

/// <summary>Plays the random faults that last a while. Each kind has its own routine and its own random stream.</summary>
internal static class RandomFaults
{
    private const string BackupName = "a random backup";

    public static void Start(Driver driver)
    {
        var faults = driver.Scenario.Faults;
        var count = driver.Run.Roster.Count;
        var skew = driver.Run.Random("clock-skew");
        for (var replica = 0; replica < count; replica++)
        {
            if (driver.Run.FaultsOf(replica).ClockSkew is { Ticks: > 0 } most)
                driver.Replicas.SetClock(replica, skew.Between(-most, most));
            if (driver.Run.FaultsOf(replica).Crashes is { } crashes)
                driver.Fork(Repeat(driver, crashes, driver.Run.Random("own crashes", replica), replica));
        }

        foreach (var episodes in faults.Episodes)
            driver.Fork(Repeat(driver, episodes, driver.Run.Random(episodes.Kind)));
    }

    private static async Task Repeat(Driver driver, Episodes episodes, SeededRandom random, int? member = null)
    {
        var coverage = episodes.Kind + " at random";
        while (await Pass(episodes.Every - episodes.Duration))
        {
            var (begin, end) = member is { } victim ? (new Crash(victim), new Restart(victim)) : Invent(driver, episodes, random);
            await begin.Perform(driver);
            await driver.TellObserver(new AddCoverage(coverage));
            if (!await Pass(episodes.Duration))
                return;
            await (end?.Perform(driver) ?? Task.CompletedTask);
        }

        async Task<bool> Pass(TimeSpan mean)
        {
            await driver.Wait(mean * random.Exponential());
            return !driver.IsEnding;
        }
    }

    private static (Step Begin, Step? End) Invent(Driver driver, Episodes episodes, SeededRandom random)
    {
        var topology = driver.Scenario.Topology;
        var victim = random.Below(topology.Count);
        switch (episodes.Kind)
        {
            case "partitions":
                int[] order = [.. Enumerable.Range(0, topology.Count)];
                random.Shuffle(order.AsSpan());
                var split = random.Between(1, Math.Max(1, order.Length - 1));
                return (new Partition([order[..split], order[split..]]), new Partition([]));
            case "blocks":
                var (from, to) = topology.LinkCount == 0 ? (victim, victim) : topology.DrawLink(random);
                return (new Block(from, to, IsBlocked: true), new Block(from, to, IsBlocked: false));
            case "offline":
                return (new GoOffline(victim, IsOffline: true), new GoOffline(victim, IsOffline: false));
            case "crashes" when !driver.Run.FaultsOf(victim).HasOwnCrashes:
                return (new Crash(victim), new Restart(victim));
            case "restores" when driver.Kind.CanBeRestored(victim):
                return (new Backup(victim, BackupName), new Restore(victim, new(victim, BackupName), episodes.KeepsIdentity));
            case "purges" when driver.Replicas.IsRunning(victim):
                return (new Compact(victim), null);
            default:
                return (new Wait(TimeSpan.Zero), null);
        }
    }
}
