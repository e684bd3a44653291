using System.Collections.Immutable;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Observing;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>A version goes away only by being superseded, and in the end every replica has it or a successor.</summary>
internal static class NoLostUpdate
{
    public static void Inspect(Observer observer, in Transition change)
    {
        foreach (var dropped in change.Dropped)
        {
            // Dropped for an arrival it is a missed conflict, and a lost update too only if it was the last copy.
            if (!change.Item.Covers(change.After, dropped.Dot) && (change.Arrived is null || dropped.Holders == 0))
            {
                observer.Violate(Check.NoLostUpdate,
                    $"{observer.Name(change.Replica)} should keep {change.Item.Key} = {observer.Show(dropped)} until someone "
                        + $"who has seen it writes over it, but it now holds {observer.Show(change.After)}. "
                        + "So that write is lost.",
                    change.Item.Key.Name, change.Replica);
            }
        }
    }

    public static void UpdateWasNotKept(Observer observer, ItemHistory item, int replica) => observer.Violate(
        Check.NoLostUpdate,
        $"{observer.Name(replica)} should hold a new version of {item.Key} after a write, but it does not. "
            + "So that write is lost.",
        item.Key.Name, replica);

    /// <summary>
    /// Every version that the store's history has must be at a stored replica, or be superseded by one that is.
    /// </summary>
    public static void InspectRecovered(Observer observer, ItemHistory item)
    {
        var held = item.Records.Where(record => record.Holders > 0).ToArray();
        if (item.Records.Find(record => !item.Covers(held, record.Dot)) is { } lost)
        {
            observer.Violate(Check.NoLostUpdate,
                $"Some replica in the store should have {item.Key} = {observer.Show(lost)} or a version that replaced it, but "
                    + "none does. So that write was lost between the runs.",
                item.Key.Name);
        }
    }

    public static void InspectFinal(Observer observer, ItemHistory item, ImmutableArray<int> group)
    {
        foreach (var (record, holder) in group.SelectMany(member => item.HeldAt(member).Select(record => (record, member)))
            .DistinctBy(held => held.record))
        {
            foreach (var replica in group.Where(member => !item.Covers(item.HeldAt(member), record.Dot)).Take(1))
            {
                observer.Violate(Check.NoLostUpdate,
                    $"{item.Key} = {observer.Show(record)} should reach every replica, but it never reached "
                        + $"{observer.Name(replica)}, though {observer.Name(holder)} holds it and they have synced without "
                        + $"faults. So {observer.Name(replica)} will never see that write.",
                    item.Key.Name, replica, holder);
            }
        }
    }
}
