namespace ActorReplicas.Protocols;

/// <summary>The name of an item. A run has one key object for each name, so keys compare by reference.</summary>
public sealed class ItemKey
{
    internal const string RowPrefix = "item/";

    internal ItemKey(string name, ItemKey? earlier)
    {
        Name = name;
        Row = RowPrefix + name;
        Earlier = earlier;
        Index = earlier is null ? 0 : earlier.Index + 1;
        Fingerprint = StableHash.Mix(0, name);
    }

    /// <summary>The name that users give.</summary>
    public string Name { get; }

    /// <summary>
    /// A dense number from 0, so that a replica can keep its items in an array. It holds for one run: store the name.
    /// </summary>
    public int Index { get; }

    internal ulong Fingerprint { get; }

    /// <summary>The key of the item's stored row.</summary>
    internal string Row { get; }

    /// <summary>The key with the index before this one.</summary>
    internal ItemKey? Earlier { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
