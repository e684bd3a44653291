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
                    $"{observer.Name(change.Replica)} lost {change.Item.Key} = {observer.Show(dropped)}: "
                    + $"it now holds {observer.Show(change.After)}.", change.Item.Key.Name, change.Replica);
            }
        }
    }

    public static void UpdateWasNotKept(Observer observer, ItemHistory item, int replica) => observer.Violate(
        Check.NoLostUpdate, $"{observer.Name(replica)} took an update of {item.Key} and holds no new version of it.",
        item.Key.Name, replica);

    /// <summary>
    /// Every version that the store's history has must be at a stored replica, or be superseded by one that is.
    /// </summary>
    public static void InspectRecovered(Observer observer, ItemHistory item)
    {
        var held = item.Records.Where(record => record.Holders > 0).ToArray();
        if (item.Records.Find(record => !item.Covers(held, record.Dot)) is { } lost)
            observer.Violate(Check.NoLostUpdate,
                $"No replica in the store has {item.Key} = {observer.Show(lost)} or a successor.", item.Key.Name);
    }

    public static void InspectFinal(Observer observer, ItemHistory item, ImmutableArray<int> group)
    {
        foreach (var (record, holder) in group.SelectMany(member => item.HeldAt(member).Select(record => (record, member)))
            .DistinctBy(held => held.record))
        {
            foreach (var replica in group.Where(member => !item.Covers(item.HeldAt(member), record.Dot)).Take(1))
            {
                observer.Violate(Check.NoLostUpdate,
                    $"{item.Key} = {observer.Show(record)} never reached {observer.Name(replica)}, though "
                    + $"{observer.Name(holder)} holds it and they have settled.", item.Key.Name, replica, holder);
            }
        }
    }
}
