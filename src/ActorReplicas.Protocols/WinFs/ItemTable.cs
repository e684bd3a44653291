using System.Collections.Immutable;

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
    private readonly Dictionary<ItemKey, Copy[]> _siblings = [];
    private int _versionCount;

    public ItemTable() =>
        Index = new(
            () => Singles.Concat(_siblings.Values.SelectMany(copies => copies.Select(copy => copy.Version))),
            version => Read(version.Item).Contains(version));

    public VersionIndex Index { get; }

    /// <summary>When set, collects the items that change.</summary>
    public HashSet<ItemKey>? Changed { get; set; }

    public ImmutableArray<ItemKey> InConflict => _siblings.Count == 0 ? [] : [.. _siblings.Keys];

    public IEnumerable<ItemKey> Items => Singles.Select(version => version.Item).Concat(_siblings.Keys);

    public long MetadataSize => _versionCount
        + _explicit.Size
        + _siblings.Values.Sum(copies => copies.Sum(copy => (long)copy.Predecessors.Size));

    private IEnumerable<ItemVersion> Singles => _alone.Filled.Select(slot => slot[0]);

    public ImmutableArray<ItemVersion> Read(ItemKey item) =>
        _alone[item.Index] is { IsDefault: false } alone ? alone : SiblingsOf(item) is { } siblings ? VersionsOf(siblings) : [];

    public void ReadAll(Span<ImmutableArray<ItemVersion>> held)
    {
        _alone.CopyTo(held);
        foreach (var (item, siblings) in _siblings)
            held[item.Index] = VersionsOf(siblings);
    }

    /// <summary>
    /// The item's copies, with <paramref name="knowledge"/> standing in for predecessors that are not explicit.
    /// </summary>
    public Copy[] Copies(ItemKey item, Knowledge knowledge) =>
        Single(item.Index) is { } version ? [new Copy(version, _explicit.Of(item.Index) ?? knowledge)] : SiblingsOf(item) ?? [];

    /// <summary>Whether the version is held, and if so its explicit predecessors.</summary>
    public bool Holds(ItemVersion version, out Knowledge? predecessors)
    {
        var alone = _alone[version.Item.Index];
        predecessors = alone == version.Alone ? _explicit.Of(version.Item.Index) : null;
        if (!alone.IsDefault)
            return alone == version.Alone;

        foreach (var sibling in SiblingsOf(version.Item) ?? [])
        {
            if (sibling.Version == version)
                predecessors = sibling.Predecessors;
        }

        return predecessors is not null;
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
            _siblings[item] = copies.ToArray();
        else if (before.Length > 1)
            _siblings.Remove(item);

        foreach (var copy in copies)
        {
            if (before.IsEmpty || !before.Contains(copy.Version))
                Index.Add(copy.Version);
        }

        _versionCount += copies.Length - before.Length;
        Changed?.Add(item);
    }

    /// <summary>Drops the explicit predecessors that <paramref name="knowledge"/> covers, or all of them if it is null.</summary>
    public void Settle(Knowledge? knowledge, Knowledge? alsoCovered = null) =>
        _explicit.Settle(knowledge, alsoCovered, Changed is null ? null : index => Changed.Add(Single(index)!.Item));

    /// <summary>The item's only version, with its explicit predecessors if it has any, or else its siblings.</summary>
    public (ItemVersion? Alone, Knowledge? Predecessors, Copy[]? Siblings) Holding(ItemKey item) =>
        Single(item.Index) is { } version ? (version, _explicit.Of(item.Index), null) : (null, null, SiblingsOf(item));

    /// <summary>Stores the first version of an item, with no explicit predecessors.</summary>
    public void AddSettled(ItemVersion version)
    {
        _alone[version.Item.Index] = version.Alone;
        Index.Add(version);
        _versionCount++;
    }

    private static ImmutableArray<ItemVersion> VersionsOf(Copy[] copies) => [.. copies.Select(copy => copy.Version)];

    private bool Has(ItemKey item) => !_alone[item.Index].IsDefault || SiblingsOf(item) is not null;

    private ItemVersion? Single(int index) => _alone[index] is { IsDefault: false } alone ? alone[0] : null;

    private Copy[]? SiblingsOf(ItemKey item) => _siblings.Count == 0 ? null : _siblings.GetValueOrDefault(item);
}
