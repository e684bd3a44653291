using System.Collections.Immutable;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Observing;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>What a delete has superseded does not come back, or linger, even after the tombstone is purged.</summary>
internal static class NoResurrection
{
    public static void Inspect(Observer observer, in Transition change)
    {
        if (change.Arrived is not { Content.IsDeleted: false } arrived || !change.After.Contains(arrived))
            return;
        if (change.Item.Deleted?.GetValueOrDefault(change.Replica)?.Contains(arrived.Dot) == true
            || Array.Exists(change.Before, held => held.Content.IsDeleted && held.Past.Contains(arrived.Dot)))
        {
            observer.Violate(Check.NoResurrection,
                $"{change.Item.Key} should stay deleted at {observer.Name(change.Replica)}, but {observer.Show(arrived)} "
                    + "came back there, and that is older than the delete. So deleted data reappears.",
                change.Item.Key.Name, change.Replica);
        }
    }

    public static void InspectFinal(Observer observer, ItemHistory item, ImmutableArray<int> group)
    {
        foreach (var (purger, deleted) in item.Deleted?.Where(entry => group.Contains(entry.Key)) ?? [])
        {
            foreach (var replica in group)
            {
                if (Array.Find(item.HeldAt(replica), held => !held.Content.IsDeleted && deleted.Contains(held.Dot)) is { } zombie)
                {
                    observer.Violate(Check.NoResurrection,
                        $"{item.Key} was deleted and should be gone everywhere, but {observer.Name(replica)} still holds "
                            + $"{observer.Show(zombie)}. {observer.Name(purger)} has purged the tombstone, its record of the "
                            + $"delete, so it can no longer tell {observer.Name(replica)}.",
                        item.Key.Name, replica, purger);
                }
            }
        }
    }
}
