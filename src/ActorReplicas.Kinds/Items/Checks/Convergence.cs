using System.Collections.Immutable;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Observing;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>Settled replicas hold equal content. Version ids may differ, since absorbing is local to a replica.</summary>
internal static class Convergence
{
    public static void InspectFinal(Observer observer, ItemHistory item, ImmutableArray<int> group)
    {
        if (Dissenter(item, group) is not { } other)
            return;
        observer.Violate(Check.Convergence,
            $"Replicas should agree once they have synced without faults, but {observer.Name(group[0])} holds "
                + $"{observer.Show(item.HeldAt(group[0]))} of {item.Key} and {observer.Name(other)} holds "
                + $"{observer.Show(item.HeldAt(other))}. Syncing changes nothing any more, so they will stay apart.",
            item.Key.Name, group[0], other);
    }

    /// <summary>A replica whose content differs from that of the group's first.</summary>
    public static int? Dissenter(ItemHistory item, ImmutableArray<int> group)
    {
        var first = item.HeldAt(group[0]);
        foreach (var replica in group)
        {
            var held = item.HeldAt(replica);
            if (held != first && !(IsWithin(held, first) && IsWithin(first, held)))
                return replica;
        }

        return null;
    }

    private static bool IsWithin(VersionRecord[] these, VersionRecord[] those) =>
        Array.TrueForAll(these, one => one.Content.IsDeleted || Array.Exists(those, other => other.Content.Equals(one.Content)));
}
