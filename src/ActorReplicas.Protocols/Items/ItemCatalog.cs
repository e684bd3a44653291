using System.Collections.Immutable;

namespace ActorReplicas.Protocols;

/// <summary>Interns the item names of one run.</summary>
public sealed class ItemCatalog
{
    private readonly Dictionary<string, ItemKey> _byName = new(StringComparer.Ordinal);
    private readonly List<ItemKey> _all = [];
    private readonly Dictionary<int, ImmutableArray<ItemVersion>[]> _sharedPages = [];

    internal IReadOnlyList<ItemKey> All => _all;

    /// <summary>The key with this name, made on first use.</summary>
    public ItemKey this[string name]
    {
        get
        {
            if (!_byName.TryGetValue(name, out var key))
                _all.Add(_byName[name] = key = new ItemKey(name, _all.Count));
            return key;
        }
    }

    internal ItemSlots CreateSlots() => new(_sharedPages);
}
