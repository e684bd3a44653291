namespace ActorReplicas.Protocols.VersionVectors;

internal sealed class VectorData(Copy copy) : DataMessage(copy.Version)
{
    public Copy Copy { get; } = copy;

    public override int MetadataSize => Copy.Predecessors.Size;
}

/// <param name="absorbed">
/// Items of which the receiver knows every version held, yet lacks some of the vector or keeps a sibling too many. Only
/// absorbing leads there, since it supersedes a version without making one to send.
/// </param>
internal sealed class VectorComplete(IReadOnlyList<ItemState> absorbed) : CompleteMessage
{
    public IReadOnlyList<ItemState> Absorbed { get; } = absorbed;

    public override int MetadataSize => Absorbed.Count == 0 ? 0 : Absorbed.Sum(state => state.Vector.Size);
}
