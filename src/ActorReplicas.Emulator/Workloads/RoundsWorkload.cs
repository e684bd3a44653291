using System.Collections.Immutable;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Tracing;

namespace ActorReplicas.Emulator.Workloads;

/// <summary>The WinFS paper's workload: some updates, then a sync by every replica, round after round until all agree.</summary>
internal sealed record RoundsWorkload(
    UpdateSettings Updates, int Rounds, int UpdatesPerRound, int MaxRounds, TimeSpan RoundLength) : Workload(Updates)
{
    // Gives each update a time of its own, so that last-writer-wins has a last writer.
    private static readonly TimeSpan BetweenUpdates = TimeSpan.FromMilliseconds(1);

    public override async Task Play(Driver driver)
    {
        var updater = new Updater(driver, Updates);
        var partners = new Partners(driver, PrefersUnseen);
        var start = driver.Now;
        for (var round = 1; ; round++)
        {
            await PlayRound(driver, round, updater, partners);
            var status = await driver.AskObserver(new GetStatus());
            var firstConflict = status.FirstConflictingRound;
            var isResolving = firstConflict is not null && !driver.Counted.ContainsKey(Metric.ResolutionRounds);
            var agree = (round >= Rounds || isResolving) && await Audits.AllAgree(driver);
            if (agree && isResolving)
                driver.Counted[Metric.ResolutionRounds] = round - firstConflict!.Value + 1;

            await driver.WaitUntil(start + (RoundLength * round));
            if (round == Rounds)
                await driver.TellObserver(new StopStaleness());
            if (round >= Rounds && (agree || status.Violations.Any(violation => violation.Check != Check.Expect)))
                break;
            if (round >= MaxRounds)
            {
                await driver.Note($"The rounds stopped at max-rounds = {MaxRounds} before all replicas agreed. "
                    + "Updates that had not reached everyone are left out of convergence-rounds.");
                break;
            }
        }

        await driver.TellObserver(new BeginRound(0));
    }

    private async Task PlayRound(Driver driver, int round, Updater updater, Partners partners)
    {
        driver.Counted[Metric.Rounds] = round;
        driver.Trace(TraceKind.Round, null, $"round {round}");
        await driver.TellObserver(new BeginRound(round));
        for (var made = 0; made < UpdatesPerRound && round <= Rounds; made++)
        {
            await updater.Update();
            await driver.Wait(BetweenUpdates);
        }

        var available = await driver.AskFabric(new DrawAvailable());
        for (var replica = 0; replica < available.Length; replica++)
        {
            if (!available[replica])
                driver.Trace(TraceKind.Away, replica, "is unavailable in this round");
        }

        await driver.AskFabric(
            new Transfer(DrawPairs(driver.Scenario.Topology, available, partners), TwoWay: true, Exposure.MessageFaults));
        await driver.Tidy((double)round / Rounds);
    }

    private static ImmutableArray<(int, int)> DrawPairs(Topology topology, ImmutableArray<bool> available, Partners partners)
    {
        int[] order = [.. Enumerable.Range(0, topology.Count)];
        partners.Random.Shuffle(order.AsSpan());
        var chosen = new int?[order.Length];
        List<(int, int)> pairs = new(order.Length);
        foreach (var replica in order)
        {
            if (topology.Degree(replica) == 0)
                continue;
            var partner = partners.For(replica);
            chosen[replica] = partner;
            if (chosen[partner] != replica && available[replica] && available[partner])
                pairs.Add((replica, partner));
        }

        return [.. pairs];
    }
}
