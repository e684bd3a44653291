using System.Runtime.InteropServices;

namespace ActorReplicas.Protocols.WinFs;

/// <summary>
/// Finds a site's versions above a counter, so that a sender's work follows what is missing and not what is stored. Recent
/// versions are simply searched. For older or overwritten ones a list for each site is built, and kept up while it is of use.
/// </summary>
/// <param name="held">Lists all the versions held.</param>
/// <param name="isHeld">Whether one still is.</param>
internal sealed class VersionIndex(Func<IEnumerable<ItemVersion>> held, Predicate<ItemVersion> isHeld)
{
    private const int MostToSearch = 32;
    private const int Slack = 32;

    private readonly RecentVersions _recent = new();
    private Dictionary<int, List<ItemVersion>>? _bySite;
    private int _addsLeft;
    private bool _wasUsed;

    public void Add(ItemVersion version)
    {
        _recent.Add(version);

        if (_bySite is not null && _addsLeft-- == 0)
            Review(_bySite);
        if (_bySite is null)
            return;
        var versions = CollectionsMarshal.GetValueRefOrAddDefault(_bySite, version.Id.Site, out _) ??= [];
        versions.Insert(versions is [.., var last] && last.Id.Counter > version.Id.Counter
            ? FirstAfter(versions, version.Id.Counter)
            : versions.Count, version);
    }

    /// <summary>
    /// Appends the site's versions after one counter and up to another, oldest first. Some may be held no longer.
    /// </summary>
    public void Collect(int site, int after, int upTo, List<ItemVersion> found)
    {
        if (upTo - after <= MostToSearch)
        {
            while (after < upTo && _recent.Find(new VersionId(site, after + 1)) is { } version)
            {
                found.Add(version);
                after++;
            }
        }

        if (after >= upTo)
            return;

        _wasUsed = _bySite is not null;
        if ((_bySite ??= Build()).TryGetValue(site, out var versions))
            found.AddRange(CollectionsMarshal.AsSpan(versions)[FirstAfter(versions, after)..]);
    }

    private static int FirstAfter(List<ItemVersion> versions, int counter) =>
        ~CollectionsMarshal.AsSpan(versions).BinarySearch(new JustAfter(counter));

    private Dictionary<int, List<ItemVersion>> Build()
    {
        Dictionary<int, List<ItemVersion>> bySite = [];
        foreach (var version in held())
            (CollectionsMarshal.GetValueRefOrAddDefault(bySite, version.Id.Site, out _) ??= []).Add(version);
        foreach (var versions in bySite.Values)
            versions.Select(version => version.Id.Counter).ToArray().AsSpan().Sort(CollectionsMarshal.AsSpan(versions));
        _addsLeft = bySite.Values.Sum(versions => versions.Count) + Slack;
        return bySite;
    }

    /// <summary>Each time the lists have doubled, they shed the overwritten versions, or go if nothing has needed them.</summary>
    private void Review(Dictionary<int, List<ItemVersion>> bySite)
    {
        _bySite = _wasUsed ? bySite : null;
        _wasUsed = false;
        _addsLeft = Slack;
        foreach (var versions in _bySite?.Values.AsEnumerable() ?? [])
        {
            versions.RemoveAll(version => !isHeld(version));
            _addsLeft += versions.Count;
        }
    }

    private readonly struct JustAfter(int counter) : IComparable<ItemVersion>
    {
        public int CompareTo(ItemVersion? other) => counter < other!.Id.Counter ? -1 : 1;
    }
}
