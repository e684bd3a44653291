using System.Runtime.InteropServices;

namespace ActorReplicas.Protocols;

/// <summary>Interns the item names of one run.</summary>
// Each actor has a catalog of its own. Keys form an immutable chain, so the newest one stands for all of them in a message.
public sealed class ItemCatalog
{
    private readonly Dictionary<string, ItemKey> _byName = new(StringComparer.Ordinal);
    private readonly List<ItemKey> _all = [];

    internal ItemKey? Newest { get; private set; }

    internal int Count => Newest is null ? 0 : Newest.Index + 1;

    internal IReadOnlyList<ItemKey> All
    {
        get
        {
            var listed = _all.Count;
            CollectionsMarshal.SetCount(_all, Count);
            for (var key = Newest; key?.Index >= listed; key = key.Earlier)
                _all[key.Index] = key;
            return _all;
        }
    }

    /// <summary>The key with this name, made on first use.</summary>
    public ItemKey this[string name]
    {
        get
        {
            for (var all = All; _byName.Count < all.Count;)
                _byName.Add(all[_byName.Count].Name, all[_byName.Count]);
            return _byName.TryGetValue(name, out var key) ? key : Newest = new ItemKey(name, Newest);
        }
    }

    /// <summary>Takes in a key that another catalog of the run made, and all the keys before it.</summary>
    internal void Include(ItemKey? key)
    {
        if (key != Newest && key?.Index >= Count)
            Newest = key;
    }
}
