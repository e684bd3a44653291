using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Stepping;

namespace ActorReplicas.Emulator.Driving;

/// <summary>Plays the random faults that last a while. Each kind has its own routine and its own random stream.</summary>
internal static class Nemesis
{
    private const string BackupName = "a random backup";

    public static void Unleash(Stage stage)
    {
        var (faults, count) = (stage.Run.Scenario.Faults, stage.Run.Roster.Count);
        var skew = stage.Run.Random("clock-skew");
        for (var replica = 0; replica < count && faults.ClockSkew > TimeSpan.Zero; replica++)
            stage.Replicas.SetClock(replica, skew.Between(-faults.ClockSkew, faults.ClockSkew));

        foreach (var episodes in faults.Episodes)
            stage.Fork(Repeat(stage, episodes, stage.Run.Random(episodes.Kind)));
    }

    private static async Task Repeat(Stage stage, Episodes episodes, SeededRandom random)
    {
        var coverage = episodes.Kind + " at random";
        while (await Pass(episodes.Every - episodes.Duration))
        {
            var (begin, end) = Invent(stage, episodes, random);
            await begin.Perform(stage);
            await stage.TellObserver(observer => observer.Coverage.Add(coverage));
            if (!await Pass(episodes.Duration))
                return;
            await (end?.Perform(stage) ?? Task.CompletedTask);
        }

        async Task<bool> Pass(TimeSpan mean)
        {
            await stage.Wait(mean * random.Exponential());
            return !stage.IsEnding;
        }
    }

    private static (Step Begin, Step? End) Invent(Stage stage, Episodes episodes, SeededRandom random)
    {
        var topology = stage.Run.Scenario.Topology;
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
            case "crashes":
                return (new Crash(victim), new Restart(victim));
            case "restores" when stage.Run.Scenario.Family.CanBeRestored(victim):
                return (new Backup(victim, BackupName), new Restore(victim, BackupName, episodes.KeepsIdentity));
            case "purges" when stage.Replicas.IsRunning(victim):
                return (new Compact(victim), null);
            default:
                return (new Wait(TimeSpan.Zero), null);
        }
    }
}
