using System.Collections.Immutable;
using ActorReplicas.Emulator.Messages;

namespace ActorReplicas.Emulator.Driving;

/// <summary>
/// Syncs each group that can reach each other along a spanning tree, with no random loss, until nothing changes.
/// </summary>
internal static class Settling
{
    /// <summary>A correct protocol needs two or three.</summary>
    public const int MaxPasses = 50;

    public static async Task Settle(Driver driver)
    {
        ImmutableArray<int> members = [.. driver.Replicas.Running.OrderByDescending(driver.Kind.SettlesFirst)];
        for (var pass = 0; pass < MaxPasses; pass++)
        {
            var before = await driver.AskObserver(new GetStatus());
            var down = await driver.AskFabric(new FindSyncTrees(members));

            // Up the tree and down again, so that the root sees every conflict and resolves it once for all.
            await driver.TellFabric(
                new Transfer(
                    [.. down.Reverse(), .. down.Select(edge => (edge.Child, edge.Parent))], TwoWay: true, Exposure.None));
            await driver.Tidy();
            if ((await driver.AskObserver(new GetStatus())).Changes == before.Changes)
                return;
        }

        await driver.TellObserver(new AddViolation(
            Check.Convergence,
            $"The replicas did not settle: they were still changing after {MaxPasses} passes over a spanning tree."));
    }
}
