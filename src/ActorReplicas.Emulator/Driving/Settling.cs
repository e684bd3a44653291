using ActorReplicas.Emulator.Checks;
using ActorReplicas.Emulator.Network;

namespace ActorReplicas.Emulator.Driving;

/// <summary>
/// Syncs each group that can reach each other along a spanning tree, with no random loss, until nothing changes.
/// </summary>
internal static class Settling
{
    /// <summary>A correct protocol needs two or three.</summary>
    public const int MaxPasses = 50;

    public static async Task Settle(Stage stage)
    {
        var goesFirst = stage.Run.Scenario.Family.SettlesFirst(stage.Run);
        var members = stage.Replicas.Running.OrderByDescending(goesFirst).ToList();
        for (var pass = 0; pass < MaxPasses; pass++)
        {
            var before = await stage.AskObserver(observer => observer.Changes);
            var trees =
                await stage.AskFabric(fabric => stage.Run.Scenario.Topology.SpanningTrees(members, fabric.Connectivity.CanSync));

            // Up the tree and down again, so that the root sees every conflict and resolves it once for all.
            var edges = trees.SelectMany(tree => tree.Edges).ToList();
            await stage.Transfer(new Transfer(
                [.. edges.AsEnumerable().Reverse(), .. edges.Select(edge => (edge.Child, edge.Parent))], twoWay: true,
                Exposure.None));
            await stage.Tidy();
            if (await stage.AskObserver(observer => observer.Changes) == before)
                return;
        }

        await stage.TellObserver(observer => observer.Violate(
            Check.Convergence,
            $"The replicas did not settle: they were still changing after {MaxPasses} passes over a spanning tree.", null));
    }
}
