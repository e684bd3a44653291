using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace ActorReplicas.Protocols.WinFs;

/// <summary>
/// The versions that a replica holds. Most stand alone and have no predecessors of their own, because the replica's knowledge
/// stands for them: that is what makes WinFS's vectors concise.
/// </summary>
internal sealed class ItemTable
{
    // Each item's version, if it has exactly one.
    private readonly ItemSlots _alone = new();
    private readonly ExplicitPredecessors _explicit = new();
    private readonly Dictionary<int, Siblings> _siblings = [];
    private int _versionCount;

    public ItemTable() => Index = new(
        () => Singles.Concat(_siblings.Values.SelectMany(siblings => siblings.Versions)),
        filed => Find(filed).Version is not null);

    public VersionIndex Index { get; }

    /// <summary>When set, collects the items that change.</summary>
    public HashSet<ItemKey>? Changed { get; set; }

    public ImmutableArray<ItemKey> InConflict =>
        _siblings.Count == 0 ? [] : [.. _siblings.Values.Select(siblings => siblings.Item)];

    public IEnumerable<ItemKey> Items => Singles.Select(version => version.Item).Concat(InConflict);

    public long MetadataSize => _versionCount
        + _explicit.Size
        + _siblings.Values.Sum(siblings => siblings.Copies.Sum(copy => (long)copy.Predecessors.Size));

    private IEnumerable<ItemVersion> Singles => _alone.Filled.Select(slot => slot[0]);

    public ImmutableArray<ItemVersion> Read(ItemKey item) =>
        _alone[item.Index] is { IsDefault: false } alone ? alone : SiblingsOf(item.Index)?.Versions ?? [];

    public void ReadAll(Span<ImmutableArray<ItemVersion>> held)
    {
        _alone.CopyTo(held);
        foreach (var (index, siblings) in _siblings)
            held[index] = siblings.Versions;
    }

    /// <summary>
    /// The item's copies, with <paramref name="knowledge"/> standing in for predecessors that are not explicit.
    /// </summary>
    public Copy[] Copies(ItemKey item, Knowledge knowledge) => Single(item.Index) is { } version
        ? [new Copy(version, _explicit.Of(item.Index) ?? knowledge)]
        : SiblingsOf(item.Index)?.Copies ?? [];

    /// <summary>The version, if it is held, and its explicit predecessors if it has any.</summary>
    public (ItemVersion? Version, Knowledge? Predecessors) Find(Filed filed)
    {
        if (Single(filed.Item) is { } only)
            return only.Id == filed.Id ? (only, _explicit.Of(filed.Item)) : default;
        foreach (var (version, predecessors) in SiblingsOf(filed.Item)?.Copies ?? [])
        {
            if (version.Id == filed.Id)
                return (version, predecessors);
        }

        return default;
    }

    /// <summary>Stores the copy if nothing is held of its item, which is how most versions arrive.</summary>
    public bool TryAdd(Copy copy)
    {
        var item = copy.Version.Item;
        if (Has(item))
            return false;
        AddSettled(copy.Version);
        _explicit.Add(item.Index, copy.Predecessors);
        Changed?.Add(item);
        return true;
    }

    /// <summary>Stores the copy if it plainly succeeds the one version held, which is how most others arrive.</summary>
    public bool TrySucceed(Copy copy, Knowledge knowledge)
    {
        var item = copy.Version.Item;
        if (Single(item.Index) is not { } held || !copy.Supersedes(held)
            || (_explicit.Of(item.Index) ?? knowledge).Contains(copy.Version.Id))
            return false;
        Set(item, copy);
        return true;
    }

    /// <summary>Replaces what is held of the item. Every copy starts with explicit predecessors.</summary>
    public void Set(ItemKey item, params ReadOnlySpan<Copy> copies)
    {
        var before = Read(item);
        _alone[item.Index] = copies is [var only] ? only.Version.Alone : default;
        if (before.Length == 1)
            _explicit.Remove(item.Index);
        if (copies.Length == 1)
            _explicit.Add(item.Index, copies[0].Predecessors);
        if (copies.Length > 1)
            _siblings[item.Index] = new(copies.ToArray());
        else if (before.Length > 1)
            _siblings.Remove(item.Index);

        // Siblings keep their order, so one pass finds those that are new.
        var unmatched = before.AsSpan();
        var kept = 0;
        foreach (var copy in copies)
        {
            var place = 0;
            while (place < unmatched.Length && unmatched[place] != copy.Version)
                place++;
            if (place == unmatched.Length)
            {
                Index.Add(copy.Version);
                continue;
            }

            unmatched = unmatched[(place + 1)..];
            kept++;
        }

        Index.Drop(before.Length - kept);
        _versionCount += copies.Length - before.Length;
        Changed?.Add(item);
    }

    /// <summary>Drops the explicit predecessors that <paramref name="knowledge"/> covers, or all of them if it is null.</summary>
    public void Settle(Knowledge? knowledge, Knowledge? alsoCovered = null) =>
        _explicit.Settle(knowledge, alsoCovered, Changed is null ? null : index => Changed.Add(Single(index)!.Item));

    /// <summary>The item's only version, with its explicit predecessors if it has any, or else its siblings.</summary>
    public (ItemVersion? Alone, Knowledge? Predecessors, Copy[]? Siblings) Holding(ItemKey item) =>
        Single(item.Index) is { } version
            ? (version, _explicit.Of(item.Index), null)
            : (null, null, SiblingsOf(item.Index)?.Copies);

    /// <summary>Stores the first version of an item, with no explicit predecessors.</summary>
    public void AddSettled(ItemVersion version)
    {
        _alone[version.Item.Index] = version.Alone;
        Index.Add(version);
        _versionCount++;
    }

    private bool Has(ItemKey item) => !_alone[item.Index].IsDefault || SiblingsOf(item.Index) is not null;

    private ItemVersion? Single(int index) => _alone[index] is { IsDefault: false } alone ? alone[0] : null;

    private Siblings? SiblingsOf(int index) => _siblings.Count == 0 ? null : _siblings.GetValueOrDefault(index);

    private sealed record Siblings(Copy[] Copies)
    {
        public ImmutableArray<ItemVersion> Versions { get; } =
            ImmutableCollectionsMarshal.AsImmutableArray(Array.ConvertAll(Copies, copy => copy.Version));

        public ItemKey Item => Versions[0].Item;
    }
}
