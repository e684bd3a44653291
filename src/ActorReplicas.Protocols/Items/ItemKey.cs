namespace ActorReplicas.Protocols;

/// <summary>The name of an item. A run has one key object for each name, so keys compare by reference.</summary>
public sealed class ItemKey
{
    internal ItemKey(string name, int index) => (Name, Index, Fingerprint) = (name, index, StableHash.Mix(0, name));

    /// <summary>The name that users give.</summary>
    public string Name { get; }

    /// <summary>
    /// A dense number from 0, so that a replica can keep its items in an array. It holds for one run: store the name.
    /// </summary>
    public int Index { get; }

    internal ulong Fingerprint { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
