namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>One change of what a replica holds of an item, in the observer's terms.</summary>
/// <param name="Item">The item.</param>
/// <param name="Replica">The replica.</param>
/// <param name="Before">What it held.</param>
/// <param name="After">What it holds.</param>
/// <param name="Arrived">The version that it took in, if any.</param>
/// <param name="Created">The version that it made, if any.</param>
/// <param name="IsConflict">Whether it treated the arrival as a conflict.</param>
internal readonly record struct Transition(
    ItemHistory Item, int Replica, VersionRecord[] Before, VersionRecord[] After, VersionRecord? Arrived, VersionRecord? Created,
    bool IsConflict)
{
    /// <summary>The versions that it had in hand and did not keep.</summary>
    public VersionRecord[] Dropped { get; } = Without(Before, Arrived, After);

    public static VersionRecord[] Without(VersionRecord[] before, VersionRecord? arrived, VersionRecord?[] kept) =>
        arrived is null || kept.Contains(arrived) || before.Contains(arrived)
            ? Siblings.Without(before, kept)
            : [.. Siblings.Without(before, kept), arrived];
}
