using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou;

/// <summary>Which writes a replica has, and which of them it knows to be committed.</summary>
/// <param name="Commits">How many are committed: the latest commit number that it knows.</param>
/// <param name="Committed">The C vector.</param>
/// <param name="Full">The F vector.</param>
internal sealed record BayouKnowledge(long Commits, StampVector Committed, StampVector Full) : IKnowledge
{
    public static readonly BayouKnowledge Empty = new(0, StampVector.Empty, StampVector.Empty);

    public int Size => Committed.Size + Full.Size;

    /// <summary>Bayou has writes, and no versions of items.</summary>
    public bool Contains(ItemKey item, VersionId version) => false;

    public bool SameAs(IKnowledge other) =>
        other is BayouKnowledge that && Commits == that.Commits && Full.SameAs(that.Full) && Committed.SameAs(that.Committed);

    public string Describe(Func<int, string> siteName) => $"C {Committed.Describe(siteName)} F {Full.Describe(siteName)}";

    public ulong MixedInto(ulong hash) => Full.MixedInto(StableHash.Mix(hash, Commits));
}
