using System.Collections.Immutable;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols.WinFs;

/// <summary>
/// The versions that a replica holds. Most stand alone and have no predecessors of their own, because the replica's knowledge
/// stands for them: that is what makes WinFS's vectors concise.
/// </summary>
internal sealed class ItemTable
{
    private const int IndexSlack = 32;

    private readonly VersionIndex _index = new();
    private readonly Dictionary<ItemKey, Copy[]> _siblings = [];

    // Items whose one version has, or lately had, explicit predecessors.
    private readonly List<ItemKey> _unsettled = [];
    private Slot[] _slots = [];
    private int _versionCount;

    /// <summary>When set, collects the items that change.</summary>
    public HashSet<ItemKey>? Changed { get; set; }

    public ItemKey[] InConflict => _siblings.Count == 0 ? [] : [.. _siblings.Keys];

    public IEnumerable<ItemKey> Items => _slots.Select(slot => slot.Version?.Item).OfType<ItemKey>().Concat(_siblings.Keys);

    public long MetadataSize => _versionCount
        + _unsettled.Distinct().Sum(item => (long)(SlotOf(item).Predecessors?.Size ?? 0))
        + _siblings.Values.Sum(copies => copies.Sum(copy => (long)copy.Predecessors.Size));

    public bool Has(ItemKey item) => SlotOf(item).Version is not null || SiblingsOf(item) is not null;

    public ImmutableArray<ItemVersion> Read(ItemKey item) =>
        SlotOf(item).Version?.Alone ?? (SiblingsOf(item) is { } siblings ? [.. siblings.Select(copy => copy.Version)] : []);

    /// <summary>The item's copies, with <paramref name="knowledge"/> standing in for predecessors that are not explicit.</summary>
    public Copy[] Copies(ItemKey item, Knowledge knowledge) =>
        SlotOf(item) is { Version: { } version } slot ? [new Copy(version, slot.Predecessors ?? knowledge)] : SiblingsOf(item) ?? [];

    /// <summary>Whether the version is held, and if so its explicit predecessors.</summary>
    public bool Holds(ItemVersion version, out Knowledge? predecessors)
    {
        var slot = SlotOf(version.Item);
        predecessors = slot.Predecessors;
        if (slot.Version is not null)
            return slot.Version == version;
        foreach (var sibling in SiblingsOf(version.Item) ?? [])
        {
            if (sibling.Version == version)
                predecessors = sibling.Predecessors;
        }

        return predecessors is not null;
    }

    public void CollectVersions(int site, int after, List<ItemVersion> found) => _index.Collect(site, after, found);

    /// <summary>Replaces what is held of the item. Every copy starts with explicit predecessors.</summary>
    public void Set(ItemKey item, params ReadOnlySpan<Copy> copies)
    {
        var before = Read(item);
        if (item.Index >= _slots.Length)
            Array.Resize(ref _slots, Math.Max(item.Index + 1, _slots.Length * 2));
        _slots[item.Index] = copies is [var only] ? new Slot(only.Version, only.Predecessors) : default;
        if (copies.Length == 1)
            _unsettled.Add(item);
        if (copies.Length > 1)
            _siblings[item] = copies.ToArray();
        else if (before.Length > 1)
            _siblings.Remove(item);

        foreach (var copy in copies)
        {
            if (before.IsEmpty || !before.Contains(copy.Version))
                _index.Add(copy.Version);
        }

        _versionCount += copies.Length - before.Length;
        if (_index.Count > (2 * _versionCount) + IndexSlack)
            _index.KeepOnly(version => Holds(version, out _));
        Changed?.Add(item);
    }

    /// <summary>Drops the explicit predecessors that <paramref name="knowledge"/> covers, or all of them if it is null.</summary>
    public void Settle(Knowledge? knowledge, Knowledge? alsoCovered = null)
    {
        // One session's versions share their predecessors, so the last verdict usually serves again.
        var (covered, uncovered, kept) = (alsoCovered, default(Knowledge), 0);
        for (var i = 0; i < _unsettled.Count; i++)
        {
            var item = _unsettled[i];
            ref var slot = ref _slots[item.Index];
            if (slot.Predecessors is not { } predecessors)
                continue;
            if (predecessors == covered || knowledge is null || (predecessors != uncovered && knowledge.Covers(predecessors)))
            {
                (covered, slot) = (predecessors, new Slot(slot.Version, null));
                Changed?.Add(item);
            }
            else
            {
                (uncovered, _unsettled[kept++]) = (predecessors, item);
            }
        }

        _unsettled.RemoveRange(kept, _unsettled.Count - kept);
        if (kept > (2 * _versionCount) + IndexSlack)
            DropRepeatsFromUnsettled();
    }

    public JArray? ToJson(ItemKey item) => SlotOf(item) switch
    {
        { Version: { } version, Predecessors: null } => new JArray(version.ToJson()),
        _ => Has(item) ? new JArray(Copies(item, Knowledge.Empty).Select(copy => copy.ToJson())) : null,
    };

    public void Load(IEnumerable<(ItemKey Item, JToken Json)> rows, Knowledge knowledge)
    {
        var items = rows.Select(row => row.Json.Select(json => json["predecessors"] is null
            ? new Copy(ItemVersion.FromJson(row.Item, json), knowledge)
            : Copy.FromJson(row.Item, json)).ToArray());

        // In counter order each version goes to the head of its chain in the index.
        foreach (var copies in items.OrderBy(copies => copies[0].Version.Id.Counter))
            Set(copies[0].Version.Item, copies);
        Settle(knowledge);
    }

    private void DropRepeatsFromUnsettled()
    {
        HashSet<ItemKey> seen = [];
        _unsettled.RemoveAll(item => !seen.Add(item));
    }

    private Slot SlotOf(ItemKey item) => item.Index < _slots.Length ? _slots[item.Index] : default;

    private Copy[]? SiblingsOf(ItemKey item) => _siblings.Count == 0 ? null : _siblings.GetValueOrDefault(item);

    private readonly record struct Slot(ItemVersion? Version, Knowledge? Predecessors);
}
