using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Observing;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>A replica treats two versions as a conflict exactly when neither happened before the other.</summary>
internal static class ConflictAccuracy
{
    public static void Inspect(Observer observer, in Transition change)
    {
        if (change.IsConflict && change.Arrived is { } arrived && !Array.Exists(change.Before, arrived.IsConcurrentWith))
        {
            Fail(observer, change, $"saw a false conflict: {observer.Show(arrived)} arrived, and is not concurrent with "
                + observer.Show(change.Before));
        }

        for (var later = 1; later < change.After.Length; later++)
        {
            for (var earlier = 0; earlier < later; earlier++)
            {
                if (!change.After[earlier].IsConcurrentWith(change.After[later]))
                    Fail(observer, change,
                        $"keeps {observer.Show([change.After[earlier], change.After[later]])} as siblings, though one "
                            + "follows the other");
            }
        }

        foreach (var dropped in change.Arrived is null ? [] : change.Dropped)
        {
            if (!change.Item.Covers(change.After, dropped.Dot))
                Fail(observer, change,
                    $"missed a conflict: it dropped {observer.Show(dropped)} for {observer.Show(change.After)}, which does "
                        + "not follow it");
        }
    }

    private static void Fail(Observer observer, in Transition change, string what) => observer.Violate(
        Check.ConflictAccuracy, $"On {change.Item.Key}, {observer.Name(change.Replica)} {what}.", change.Item.Key.Name,
        change.Replica);
}
