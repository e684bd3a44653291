using System.Collections.Immutable;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>
/// Every item's history. Holdings change only through here, which keeps the meters, the sweep and the stored rows in step.
/// </summary>
internal sealed class Histories
{
    private readonly Observer _observer;
    private readonly int _itemCount;
    private readonly List<ItemHistory> _all = [];

    // By item index, for audits to run through without touching the histories: the version that all replicas hold, if any.
    private readonly List<ImmutableArray<ItemVersion>> _everywhere = [];
    private readonly List<ItemHistory> _toSweep = [];
    private readonly HashSet<ItemHistory>? _unsaved;
    private readonly Dictionary<BackupId, List<(VersionRecord[] Held, VersionVector? Deleted)>> _backups = [];

    public Histories(Observer observer, int itemCount)
    {
        _observer = observer;
        _itemCount = itemCount;
        if (observer.Store is not { OutlivesRun: true })
            return;
        _unsaved = [];
        foreach (var (key, json) in observer.ReadOwnRows()
            .Where(row => row.Key.StartsWith(ItemKey.RowPrefix, StringComparison.Ordinal)))
            this[observer.Items[key[ItemKey.RowPrefix.Length..]]].Load(json);
    }

    public IReadOnlyList<ItemHistory> All => _all;

    public ItemHistory this[ItemKey key] => key.Index < _all.Count ? _all[key.Index] : Grow(key);

    public bool IsEverywhere(int index, ImmutableArray<ItemVersion> versions) =>
        !versions.IsDefault && index < _everywhere.Count && _everywhere[index] == versions;

    /// <summary>See <see cref="Lookahead"/>.</summary>
    public void Prefetch(int replica, ReadOnlySpan<ItemReading> readings)
    {
        var sum = 0;
        foreach (ref readonly var reading in readings)
        {
            if (reading.Item.Index < _all.Count && reading.Arrived is { } arrived)
                sum += _all[reading.Item.Index].Prefetch(replica, arrived);
        }

        Lookahead.Keep(sum);
    }

    /// <summary>Sets what a replica holds, and leaves the meters to the caller.</summary>
    public void Place(ItemHistory item, int replica, VersionRecord[] records)
    {
        var wasUniform = item.IsUniform;
        item.Hold(replica, records);
        if (wasUniform || item.IsUniform)
            _everywhere[item.Key.Index] = item.IsUniform ? records[0].Version.Alone : default;
    }

    public void Hold(ItemHistory item, int replica, VersionRecord[] records)
    {
        var before = item.HeldAt(replica);

        // A version that only a message was carrying has been left out of the stored history.
        if (_unsaved is not null && Array.Exists(records, record => record.Holders == 0))
            Touch(item);
        var wasStale = item.IsStaleAt(replica);
        Place(item, replica, records);
        _observer.Changes++;
        CountStale(item, (item.IsStaleAt(replica) ? 1 : 0) - (wasStale ? 1 : 0));
        Advance(item, replica);
        if (before.Length > 0)
            QueueSweep(item);
    }

    /// <summary>A user has updated the item. The writer holds the new version already, and everyone else now lacks it.</summary>
    public void Updated(ItemHistory item, int writer, VersionRecord record)
    {
        // The two come to the same, and the first lets an item with one writer share a vector.
        item.Updates = record.Past.Size == 1 ? item.Updates.Union(record.Past) : item.Updates.With(record.Dot);
        CountStale(item, _observer.MemberCount - (item.IsStaleAt(writer) ? 0 : 1) - item.StaleCopies);
        item.Spreading ??= new Spreading(_observer.Spread, item);
        item.Spreading.Add(writer, record.Dot.Site, record.Dot.Counter);
    }

    /// <summary>What the item's versions cover has changed, so any replica may have gained without lifting a finger.</summary>
    public void Reassess(ItemHistory item)
    {
        var stale = 0;
        var last = default(VersionRecord[]);
        var lastIsStale = false;
        for (var replica = 0; replica < _observer.Run.Roster.Count; replica++)
        {
            if (item.HeldAt(replica) is var held && held != last)
            {
                last = held;
                lastIsStale = item.IsStaleAt(replica);
            }

            stale += lastIsStale && _observer.IsMember(replica) ? 1 : 0;
        }

        CountStale(item, stale - item.StaleCopies);
        Advance(item, null);
        Touch(item);
    }

    /// <summary>Marks a change to the item's history, as opposed to its holdings.</summary>
    public void Touch(ItemHistory item) => _unsaved?.Add(item);

    public void Backup(BackupId backup)
    {
        var replica = backup.Replica;

        foreach (var record in _backups.GetValueOrDefault(backup, []).SelectMany(item => item.Held))
            record.Backups--;
        _backups[backup] = _all.ConvertAll(item => (item.HeldAt(replica), item.Deleted?.GetValueOrDefault(replica)));
        foreach (var record in _all.SelectMany(item => item.HeldAt(replica)))
            record.Backups++;
    }

    public void Restore(int replica, BackupId? backup)
    {
        foreach (var item in _all)
        {
            var (held, deleted) = backup is { } taken ? _backups[taken].ElementAtOrDefault(item.Key.Index) : default;
            item.Deleted?.Remove(replica);
            if (deleted is not null)
                item.Deleted![replica] = deleted;
            Place(item, replica, held ?? []);
        }

        ForgiveLosses();
    }

    /// <summary>Stops waiting for updates that went with a restore or a retirement.</summary>
    public void ForgiveLosses()
    {
        foreach (var item in _all)
        {
            foreach (var retired in Enumerable.Range(0, _observer.Run.Roster.Count)
                .Where(replica => !_observer.IsMember(replica)))
                Place(item, retired, []);
            var left = item.Records.Where(record => record.Holders > 0)
                .Aggregate(item.Purged, (all, record) => all.Union(record.Covers));
            if (!left.Covers(item.Updates))
                _observer.Note(
                    "Updates that only a restored, wiped or retired replica held are gone. No check counts them as lost.");
            item.Updates = VersionVector.Of(item.Updates.Entries
                .Select(update => update with { Counter = Math.Min(update.Counter, left[update.Site]) })
                .Where(update => update.Counter > 0));
            Reassess(item);
            QueueSweep(item);
        }

        CountCopies();
    }

    public void Forget(SessionRange open) => _toSweep.RemoveAll(item => !(item.IsQueuedForSweep = item.Sweep(open)));

    public List<(string Key, JToken? Value)> TakeChanges()
    {
        var rows = _unsaved!.Select(item => (item.Key.Row, (JToken?)item.ToJson())).ToList();
        _unsaved!.Clear();
        return rows;
    }

    private ItemHistory Grow(ItemKey key)
    {
        _observer.Items.Include(key);
        while (_all.Count <= key.Index)
        {
            _all.Add(new ItemHistory(_observer.Items.All[_all.Count], _observer.Run.Roster.Count));
            _everywhere.Add(default);
        }

        CountCopies();
        return _all[key.Index];
    }

    private void CountCopies() =>
        _observer.Staleness.Copies =
            (long)_observer.MemberCount * Math.Max(_all.Count, _itemCount);

    private void CountStale(ItemHistory item, int more)
    {
        item.StaleCopies += more;
        _observer.Staleness.StaleCopies += more;
    }

    private void QueueSweep(ItemHistory item)
    {
        if (!item.IsQueuedForSweep)
            _toSweep.Add(item);
        item.IsQueuedForSweep = true;
    }

    private static void Advance(ItemHistory item, int? replica)
    {
        item.Spreading?.Advance(replica);
        if (item.Spreading is { IsEmpty: true })
            item.Spreading = null;
    }
}
