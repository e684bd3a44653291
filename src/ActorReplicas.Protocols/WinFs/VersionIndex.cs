using System.Runtime.InteropServices;

namespace ActorReplicas.Protocols.WinFs;

/// <summary>
/// Finds a site's versions above a counter, so that a sender's work follows what is missing and not what is stored. Each site's
/// versions are chained newest first through one list, which keeps the recent ones, the ones asked for, close in memory.
/// </summary>
internal sealed class VersionIndex
{
    private readonly List<Entry> _entries = [];
    private readonly Dictionary<int, Link> _newest = [];

    public int Count => _entries.Count;

    public void Add(ItemVersion version)
    {
        _entries.Add(default);
        var entries = CollectionsMarshal.AsSpan(_entries);
        ref var link = ref CollectionsMarshal.GetValueRefOrAddDefault(_newest, version.Id.Site, out _);
        while (link.Counter > version.Id.Counter)
            link = ref entries[link.Index].Older;
        entries[^1] = new Entry { Version = version, Older = link };
        link = new Link(entries.Length - 1, version.Id.Counter);
    }

    /// <summary>Appends the site's versions after <paramref name="counter"/>, oldest first. Some may be held no longer.</summary>
    public void Collect(int site, int counter, List<ItemVersion> found)
    {
        var first = found.Count;
        _newest.TryGetValue(site, out var link);
        for (; link.Counter > counter; link = _entries[link.Index].Older)
            found.Add(_entries[link.Index].Version);
        if (found.Count - first > 1)
            found.Reverse(first, found.Count - first);
    }

    public void KeepOnly(Func<ItemVersion, bool> isHeld)
    {
        var held = _entries.Select(entry => entry.Version).Where(isHeld).OrderBy(version => version.Id.Counter).ToList();
        _entries.Clear();
        _newest.Clear();
        held.ForEach(Add);
    }

    /// <summary>The default, with counter 0, ends a chain.</summary>
    private readonly record struct Link(int Index, int Counter);

    private struct Entry
    {
        public ItemVersion Version;
        public Link Older;
    }
}
