using System.Runtime.InteropServices;

namespace ActorReplicas.Protocols.WinFs;

/// <summary>Where a version was put. With no reference in it, long lists of these cost the collector nothing.</summary>
internal readonly record struct Filed(VersionId Id, int Item)
{
    public static Filed Of(ItemVersion version) => new(version.Id, version.Item.Index);
}

/// <summary>
/// Finds a site's versions above a counter, so that a sender's work follows what is missing and not what is stored. Recent
/// versions are simply searched. For older or overwritten ones a list for each site is built, and kept up while it is of use.
/// </summary>
/// <param name="held">Lists all the versions held.</param>
/// <param name="isHeld">Whether one still is.</param>
internal sealed class VersionIndex(Func<IEnumerable<ItemVersion>> held, Predicate<Filed> isHeld)
{
    private const int MostToSearch = 32;
    private const int Slack = 32;

    private readonly RecentVersions _recent = new();

    // Each entry is a counter and then an item's index, so they sort by counter.
    private Dictionary<int, List<long>>? _bySite;

    // The leaf of a star is asked for no site's old versions but its own. Until a second site is wanted, only one is listed.
    private int? _onlySite;
    private int _listed;
    private int _reviewAt;
    private int _dropped;
    private bool _wasUsed;

    public void Add(ItemVersion version)
    {
        var filed = Filed.Of(version);
        _recent.Add(filed);
        if (_bySite is null || !IsListed(filed.Id.Site))
            return;

        var entries = CollectionsMarshal.GetValueRefOrAddDefault(_bySite, filed.Id.Site, out _) ??= [];
        var entry = EntryOf(filed);
        if (entries is not [.., var last] || last < entry)
            entries.Add(entry);
        else if (entries.BinarySearch(entry) is < 0 and var place)
            entries.Insert(~place, entry);
        if (++_listed >= _reviewAt)
            Review(_bySite);
    }

    /// <summary>So many versions are held no longer.</summary>
    public void Drop(int count) => _dropped = Math.Min(_dropped + count, _listed);

    /// <summary>
    /// Appends the versions of one site, after a counter and up to <paramref name="latest"/>, that <paramref name="mine"/> has
    /// and <paramref name="theirs"/> lacks. The oldest come first. Some may be held no longer.
    /// </summary>
    public void Collect(int after, VersionId latest, Knowledge mine, Knowledge theirs, List<Filed> found)
    {
        for (; after < latest.Counter && latest.Counter - after <= MostToSearch; after++)
        {
            var id = latest with { Counter = after + 1 };
            if (theirs.IsException(id))
                continue;
            if (_recent.Find(id) is { } filed)
                found.Add(filed);
            else if (mine.Contains(id))
                break;
        }

        if (after < latest.Counter)
            CollectListed(latest.Site, after, theirs, found);
    }

    private static long EntryOf(Filed filed) => ((long)filed.Id.Counter << 32) | (uint)filed.Item;

    private static Filed FiledAt(int site, long entry) => new(new VersionId(site, (int)(entry >> 32)), (int)entry);

    private bool IsListed(int site) => (_onlySite ?? site) == site;

    private void CollectListed(int site, int after, Knowledge theirs, List<Filed> found)
    {
        _wasUsed = _bySite is not null;
        if (_bySite is null || !IsListed(site))
        {
            _onlySite = _bySite is null ? site : null;
            _bySite = Build();
        }

        var entries = CollectionsMarshal.AsSpan(_bySite.GetValueOrDefault(site));
        var first = entries.Length;
        while (first > 0 && FiledAt(site, entries[first - 1]).Id.Counter > after)
            first--;
        foreach (var entry in entries[first..])
        {
            if (FiledAt(site, entry) is var filed && !theirs.IsException(filed.Id))
                found.Add(filed);
        }
    }

    private Dictionary<int, List<long>> Build()
    {
        Dictionary<int, List<long>> bySite = [];
        foreach (var version in held().Where(version => IsListed(version.Id.Site)))
            (CollectionsMarshal.GetValueRefOrAddDefault(bySite, version.Id.Site, out _) ??= []).Add(EntryOf(Filed.Of(version)));
        foreach (var entries in bySite.Values)
            entries.Sort();
        _listed = bySite.Values.Sum(entries => entries.Count);
        _reviewAt = (2 * _listed) + Slack;
        _dropped = 0;
        return bySite;
    }

    /// <summary>Each time the lists have doubled, they go if nothing has needed them, or shed what is overwritten.</summary>
    private void Review(Dictionary<int, List<long>> bySite)
    {
        _bySite = _wasUsed ? bySite : null;
        if (_wasUsed && _dropped > _listed / 4)
        {
            foreach (var (site, entries) in bySite)
                entries.RemoveAll(entry => !isHeld(FiledAt(site, entry)));
            _listed = bySite.Values.Sum(entries => entries.Count);
            _dropped = 0;
        }

        _reviewAt = (2 * _listed) + Slack;
        _wasUsed = false;
    }
}
