using System.Collections.Immutable;

namespace ActorReplicas.Protocols;

/// <summary>A replica that can give an audit all its items faster than it could one by one.</summary>
internal interface IBulkReader
{
    /// <summary>Fills <paramref name="held"/>, by item index, with what <see cref="IItemReplica.Read"/> would give.</summary>
    /// <remarks>It may leave the place of an absent item as <c>default</c>.</remarks>
    void ReadAll(Span<ImmutableArray<ItemVersion>> held);
}
