using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Network;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Stepping;

namespace ActorReplicas.Emulator.Workloads;

/// <summary>The WinFS paper's workload: some updates, then a sync by every replica, round after round until all agree.</summary>
internal sealed record RoundsWorkload(
    UpdateSettings Updates, int Rounds, int UpdatesPerRound, int MaxRounds, TimeSpan RoundLength) : Workload(Updates)
{
    // Gives each update a time of its own, so that last-writer-wins has a last writer.
    private static readonly TimeSpan BetweenUpdates = TimeSpan.FromMilliseconds(1);

    public override async Task Play(Stage stage)
    {
        var (update, partners, start) = (CreateUpdater(stage), stage.Run.Random("partners"), stage.Now);
        for (var round = 1; ; round++)
        {
            await PlayRound(stage, round, update, partners);
            var (firstConflict, hasFailed) =
                await stage.AskObserver(observer => (observer.FirstConflictingRound, observer.HasFailedACheck));
            var isResolving = firstConflict is not null && !stage.Counted.ContainsKey(Metric.ResolutionRounds);
            var agree = (round >= Rounds || isResolving) && await Audit.AllAgree(stage);
            if (agree && isResolving)
                stage.Counted[Metric.ResolutionRounds] = round - firstConflict!.Value + 1;

            await stage.WaitUntil(start + (RoundLength * round));
            if (round == Rounds)
                await stage.TellObserver(observer => observer.Staleness.Stop());
            if (round >= Rounds && (agree || hasFailed))
                break;
            if (round >= MaxRounds)
            {
                await stage.Note($"The rounds stopped at max-rounds = {MaxRounds} before all replicas agreed. "
                    + "Updates that had not reached everyone are left out of convergence-rounds.");
                break;
            }
        }

        await stage.TellObserver(observer => observer.Round = 0);
    }

    private async Task PlayRound(Stage stage, int round, Func<Task> update, SeededRandom partners)
    {
        stage.Counted[Metric.Rounds] = round;
        stage.Trace(TraceKind.Round, null, $"round {round}");
        await stage.TellObserver(observer => observer.Round = round);
        for (var made = 0; made < UpdatesPerRound && round <= Rounds; made++)
        {
            await update();
            await stage.Wait(BetweenUpdates);
        }

        var available = await stage.AskFabric(fabric => fabric.Connectivity.DrawAvailableForRound());
        for (var replica = 0; replica < available.Length; replica++)
        {
            if (!available[replica])
                stage.Trace(TraceKind.Away, replica, "is unavailable in this round");
        }

        await stage.Transfer(
            new Transfer(DrawPairs(stage.Run.Scenario.Topology, available, partners), twoWay: true, Exposure.MessageFaults));
        await stage.Tidy((double)round / Rounds);
    }

    private static List<(int, int)> DrawPairs(Topology topology, bool[] available, SeededRandom random)
    {
        int[] order = [.. Enumerable.Range(0, topology.Count)];
        random.Shuffle(order.AsSpan());
        var chosen = new int?[order.Length];
        List<(int, int)> pairs = new(order.Length);
        foreach (var replica in order)
        {
            if (topology.Degree(replica) == 0)
                continue;
            var partner = topology.Neighbour(replica, random.Below(topology.Degree(replica)));
            chosen[replica] = partner;
            if (chosen[partner] != replica && available[replica] && available[partner])
                pairs.Add((replica, partner));
        }

        return pairs;
    }
}
