using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Observing;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>A replica treats two versions as a conflict exactly when neither happened before the other.</summary>
internal static class ConflictAccuracy
{
    private const string FalseConflictHarm = "So a false conflict can bring back what was overwritten on purpose.";

    public static void Inspect(Observer observer, in Transition change)
    {
        if (change.IsConflict && change.Arrived is { } arrived && !Array.Exists(change.Before, arrived.IsConcurrentWith))
            Fail(observer, change, FalseConflict(observer, change, arrived));

        foreach (var gained in change.After.Length > 1 ? NotYetCompared(change) : [])
        {
            var own = Array.IndexOf(change.After, gained);
            for (var index = 0; index < change.After.Length; index++)
            {
                var other = change.After[index];
                if (index == own || other.IsConcurrentWith(gained))
                    continue;
                Fail(observer, change, $"should hold only the later of two versions of {change.Item.Key}, but it keeps both "
                    + $"as a conflict: {Order(observer, other, gained)}. {FalseConflictHarm}");
            }
        }

        foreach (var dropped in change.Arrived is null ? [] : change.Dropped)
        {
            if (change.Item.Covers(change.After, dropped.Dot))
                continue;
            Fail(observer, change, $"should have found a conflict on {change.Item.Key}, but it replaced {observer.Show(dropped)} "
                + $"with {observer.Show(change.After)}, whose writer had not seen it. So a write is overwritten, "
                + "and nobody is told.");
        }
    }

    /// <summary>Those that it held before have been compared with each other, unless it now holds one of them twice.</summary>
    private static VersionRecord[] NotYetCompared(in Transition change)
    {
        var gained = Siblings.Without(change.After, change.Before);
        var kept = change.Before.Length - Siblings.Without(change.Before, change.After).Length;
        return kept + gained.Length == change.After.Length ? gained : change.After;
    }

    private static string FalseConflict(Observer observer, in Transition change, VersionRecord arrived)
    {
        var key = change.Item.Key;
        return change.Before is [var held, ..] && held != arrived
            ? $"should have kept just the later of two versions of {key}, but it treated them as a conflict: "
                + $"{Order(observer, held, arrived)}. {FalseConflictHarm}"
            : $"should have found no conflict when {key} = {observer.Show(arrived)} arrived, but it did, though it held "
                + $"{observer.Show(change.Before)}. A conflict takes two versions whose writers had not seen each other's.";
    }

    private static string Order(Observer observer, VersionRecord one, VersionRecord other)
    {
        var (earlier, later) = one.Past.Contains(other.Dot) ? (other, one) : (one, other);
        return $"whoever made {Named(later)} had already seen {Named(earlier)}";

        string Named(VersionRecord record) => record.Content.IsDeleted
            ? $"the delete ({record.Version.Id.Describe(observer.Sites.NameOf)})"
            : $"the value {observer.Show(record)}";
    }

    private static void Fail(Observer observer, in Transition change, string what) =>
        observer.Violate(Check.ConflictAccuracy, $"{observer.Name(change.Replica)} {what}", change.Item.Key.Name, change.Replica);
}
