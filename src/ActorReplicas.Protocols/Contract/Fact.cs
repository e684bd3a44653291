namespace ActorReplicas.Protocols;

/// <summary>Something that a replica tells the observer, which checks it against the true history.</summary>
public abstract record Fact;

/// <summary>The version in the message being received is concurrent with one that is held.</summary>
public sealed record ConflictDetected : Fact;

/// <summary>What is held of an item has changed, although the input did not name it: a purge, for example.</summary>
/// <param name="Item">The item for the observer to read again.</param>
public sealed record ItemChanged(ItemKey Item) : Fact;
