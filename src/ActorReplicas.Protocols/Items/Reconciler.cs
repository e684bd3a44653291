namespace ActorReplicas.Protocols;

/// <summary>
/// The rules for one item that WinFS and version vectors share. They differ only in where predecessors are kept.
/// </summary>
internal static class Reconciler
{
    private static readonly ConflictDetected Conflict = new();

    /// <summary>The copies left, in site order, when one that none of <paramref name="held"/> supersedes arrives.</summary>
    public static Copy[] Admit(this ConflictPolicy policy, ReadOnlySpan<Copy> held, Copy arriving, IEffects effects)
    {
        List<Copy> siblings = new(held.Length + 1);
        foreach (var copy in held)
        {
            if (!arriving.Supersedes(copy.Version))
                siblings.Add(copy);
        }

        if (siblings.Count == 0)
            return [arriving];

        effects.Observe(Conflict);
        var added = policy.AbsorbsIdentical ? AbsorbTwin(siblings, arriving, effects) : arriving;
        siblings.Insert(siblings.FindLastIndex(sibling => sibling.Version.Id.Packed <= added.Version.Id.Packed) + 1, added);
        return [.. siblings];
    }

    /// <summary>The version that resolves the siblings, or null if there is only one or this replica keeps them.</summary>
    public static ItemVersion? Resolve(this ConflictPolicy policy, Copy[] siblings, VersionId id, IEffects effects)
    {
        if (siblings.Length < 2 || policy.Resolver is null)
            return null;
        var versions = Array.ConvertAll(siblings, sibling => sibling.Version);
        return policy.Resolver.Resolve(versions, effects) is { } content
            ? new ItemVersion(versions[0].Item, id, content, versions.Max(version => version.WrittenAt), versions)
            : null;
    }

    /// <summary>
    /// Whether a sender that knows a version has given it up. Absorbing and purging supersede a version without making a
    /// successor that could be sent, so a receiver can learn of them only from what the sender holds instead.
    /// </summary>
    public static bool IsGivenUp(this ConflictPolicy policy, ItemVersion version, IEnumerable<ItemVersion> senderHolds) =>
        !senderHolds.Any(held => held.Id == version.Id || (policy.MeetsAbsorbing && held.Content.Equals(version.Content)));

    private static Copy AbsorbTwin(List<Copy> siblings, Copy arriving, IEffects effects)
    {
        var index = siblings.FindIndex(sibling => sibling.Version.Content.Equals(arriving.Version.Content));
        if (index < 0)
            return arriving;

        effects.Reached("identical conflict absorbed");
        var twin = siblings[index];
        siblings.RemoveAt(index);
        var winner = twin.Version.Outranks(arriving.Version) ? twin.Version : arriving.Version;
        return new Copy(winner, twin.Predecessors.Union(arriving.Predecessors));
    }
}
