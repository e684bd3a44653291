namespace ActorReplicas.Protocols;

/// <summary>How one replica treats concurrent versions.</summary>
/// <param name="Resolver">What resolves them; null at a replica that keeps them as siblings.</param>
/// <param name="AbsorbsIdentical">Whether one of two versions with equal content simply wins, with no new version made.</param>
public sealed record ConflictPolicy(IConflictResolver? Resolver, bool AbsorbsIdentical)
{
    /// <summary>Set if versions were absorbed in an earlier run on the same store.</summary>
    internal bool WasAbsorbing { get; init; }

    /// <summary>
    /// Whether some replica may hold a version in place of an identical one, which the protocol must allow for.
    /// </summary>
    internal bool MeetsAbsorbing => AbsorbsIdentical || WasAbsorbing;
}

/// <summary>
/// Decides the content that replaces concurrent versions. It must be a pure function: runs share it across threads.
/// </summary>
public interface IConflictResolver
{
    /// <summary>The name that scenarios give as <c>conflicts.resolution</c>.</summary>
    string Name { get; }

    /// <summary>
    /// The content of the version that supersedes the siblings, which come in site order, or null to keep them.
    /// </summary>
    Content? Resolve(IReadOnlyList<ItemVersion> siblings, IEffects effects);
}
