namespace ActorReplicas.Protocols.VersionVectors;

/// <summary>A snapshot of every item's vector: all that a replica without shared knowledge can say about what it has.</summary>
internal sealed class ItemVectors(ItemState?[] items, int size) : IKnowledge
{
    private readonly ItemState?[] _items = items;

    public int Size { get; } = size;

    public ItemState? this[ItemKey item] => item.Index < _items.Length ? _items[item.Index] : null;

    private IEnumerable<ItemState> States => _items.OfType<ItemState>();

    public bool Contains(ItemKey item, VersionId version) => this[item]?.Vector.Contains(version) ?? false;

    public bool SameAs(IKnowledge other) =>
        other is ItemVectors that && Size == that.Size
            && States.All(state => that[state.Item]?.Vector.SameAs(state.Vector) ?? false);

    public string Describe(Func<int, string> siteName) =>
        $"[{string.Join(", ", States.Select(state => $"{state.Item} {state.Vector.Describe(siteName)}"))}]";
}
