using System.Collections.Immutable;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Items;

/// <summary>What a replica holds of an item just after an input, read from the replica and not told by it.</summary>
/// <param name="Item">The item.</param>
/// <param name="Held">Its versions there now.</param>
/// <param name="Arrived">The version that the input brought, if it was a data message.</param>
/// <param name="Conflict">Whether the replica said that it found a conflict.</param>
internal readonly record struct ItemReading(ItemKey Item, ImmutableArray<ItemVersion> Held, ItemVersion? Arrived, bool Conflict);

/// <param name="Readings">One for each item that an input named or changed.</param>
/// <param name="Claims">The replica's knowledge afterwards, when a version was lost on the way or turned down on arrival.</param>
/// <param name="Edited">What came of the input, if it was an edit.</param>
internal sealed record ItemsRead(ImmutableArray<ItemReading> Readings, IKnowledge? Claims, Edited? Edited = null) : Fact;

/// <summary>A named edit came to this update. If the item had siblings, it started from their resolution.</summary>
internal sealed record Edited(string Name, Content? Resolution, Update Update);

/// <summary>Each item's versions by its index, up to the newest item. An absent item may be <c>default</c>.</summary>
internal sealed record ItemsHeld(ItemKey? Newest, ImmutableArray<ImmutableArray<ItemVersion>> Versions) : ReplicaSnapshot;

/// <summary>Asks the observer how many versions it still remembers.</summary>
internal sealed record CountVersions : Request<int>;

internal sealed record GetItems : Request<ItemsHeld>;

internal sealed record GetItem(ItemKey Item) : Request<HeldItem>;

/// <summary>An item's versions, and its vector if the protocol keeps one.</summary>
internal sealed record HeldItem(ImmutableArray<ItemVersion> Versions, VersionVector? Vector);

/// <summary>Reads an item by its name at a replica, which must be running.</summary>
internal sealed record ReadItem(int Replica, string Key) : Routine<HeldItem>
{
    public override Task<HeldItem> Perform(Driver driver) => driver.Ask(Replica, new GetItem(driver.Items[Key]));
}
