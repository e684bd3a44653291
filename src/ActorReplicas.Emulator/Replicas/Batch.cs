using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace ActorReplicas.Emulator.Replicas;

/// <summary>
/// Gathers entries in the very array that is then sent. A list would copy them, and keep room for its longest batch at every
/// replica.
/// </summary>
internal struct Batch<T>
{
    private T[]? _entries;

    public int Count { get; private set; }

    /// <summary>Makes room for exactly so many, unless some have been added or expected already.</summary>
    public void Expect(int count)
    {
        if (count > 0 && _entries is null)
            _entries = new T[count];
    }

    public void Add(T entry)
    {
        if (_entries is null)
            _entries = new T[1];
        else if (Count == _entries.Length)
            Array.Resize(ref _entries, 4 * Count);
        _entries[Count++] = entry;
    }

    /// <summary>Leaves it empty.</summary>
    public ImmutableArray<T> Take()
    {
        var taken = Count == 0 ? [] : Count == _entries!.Length ? _entries : _entries[..Count];
        this = default;
        return ImmutableCollectionsMarshal.AsImmutableArray(taken);
    }
}
