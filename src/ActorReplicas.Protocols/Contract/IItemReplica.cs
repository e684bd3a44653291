using System.Collections.Immutable;

namespace ActorReplicas.Protocols;

/// <summary>
/// A replica of versioned items. The observer reads an item after each input that names it, and judges what it finds.
/// </summary>
public interface IItemReplica : IReplica
{
    /// <summary>The versions held of an item, tombstones included: none, one, or several siblings.</summary>
    ImmutableArray<ItemVersion> Read(ItemKey item);
}
