using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>The true history of one item, as far as it still matters, and which of its versions each replica holds.</summary>
internal sealed class ItemHistory(ItemKey key, int replicas) : IHoldings
{
    private const int MostRecordsToScan = 8;
    private const int FewSiblings = 4;

    private Dictionary<VersionId, VersionRecord>? _byId;
    private Siblings? _siblings;

    // Starts afresh whenever every replica holds the same, so that a settled item costs nothing for each replica.
    private PerReplica<Held> _held = new(replicas, new([]));

    public ItemKey Key { get; } = key;

    /// <summary>The versions that are held somewhere, or may still arrive.</summary>
    public List<VersionRecord> Records { get; } = new(capacity: 1);

    /// <summary>Every version ever made.</summary>
    public VersionVector All { get; private set; } = VersionVector.Empty;

    /// <summary>Each site's latest user update.</summary>
    public VersionVector Updates { get; set; } = VersionVector.Empty;

    /// <summary>What tombstones covered that have been purged somewhere. Any replica may come to lack those versions.</summary>
    public VersionVector Purged { get; private set; } = VersionVector.Empty;

    /// <summary>
    /// For each replica, the past of the tombstones that it has purged. It must never hold those versions again.
    /// </summary>
    public SortedDictionary<int, VersionVector>? Deleted { get; set; }

    public Spreading? Spreading { get; set; }

    public int StaleCopies { get; set; }

    public bool IsQueuedForSweep { get; set; }

    public bool IsUniform => _held.IsUntouched;

    public VersionRecord[] HeldAt(int replica) => _held[replica].Records;

    public bool Covers(VersionRecord[] held, VersionId dot)
    {
        foreach (var record in held)
        {
            if (record.Dot == dot || record.Covers.Contains(dot))
                return true;
        }

        return Purged.Contains(dot);
    }

    /// <summary>Whether a read at the replica would miss an update.</summary>
    public bool IsStaleAt(int replica) => HeldAt(replica) switch
    {
        [] when Purged.Size == 0 => Updates.Size > 0,
        [var only] when Purged.Size == 0 => !only.Covers.Covers(Updates),
        _ => !SeenAt(replica).Covers(Updates),
    };

    /// <summary>Whether a read at the replica would reflect an update.</summary>
    bool IHoldings.Has(int replica, int site, long counter)
    {
        var update = new VersionId(site, (int)counter);
        return HeldAt(replica) is { Length: <= FewSiblings } held && Purged.Size == 0
            ? Covers(held, update)
            : SeenAt(replica).Contains(update);
    }

    public VersionRecord? Find(VersionId id)
    {
        if (_byId is not null)
            return _byId.GetValueOrDefault(id);
        for (var i = Records.Count - 1; i >= 0; i--)
        {
            if (Records[i].Version.Id == id)
                return Records[i];
        }

        return null;
    }

    /// <summary>Reads what taking in a version will need. See <see cref="Lookahead"/>.</summary>
    public int Prefetch(int replica, ItemVersion arrived) => arrived.Id.Site + Updates.Size + StaleCopies
        + (HeldAt(replica) is [var held] ? held.Holders + held.Covers.Size : 0)
        + (Records is [.., var latest] ? latest.Holders + latest.Covers.Size + latest.Alone.Length : 0)
        + (Spreading?.Prefetch(replica) ?? 0);

    public VersionRecord Create(ItemVersion version, ReadOnlySpan<VersionRecord> parents)
    {
        var dot = new VersionId(version.Id.Site, All[version.Id.Site] + 1);
        var past = VersionVector.Empty;
        var covers = VersionVector.Empty;
        foreach (var parent in parents)
        {
            past = past.Union(parent.Past);
            covers = covers.Union(parent.Covers);
        }

        var pastAndSelf = past.With(dot);
        All = All.Union(pastAndSelf);
        return Add(new VersionRecord(version, dot, pastAndSelf, past.Equals(covers) ? pastAndSelf : covers.With(dot)));
    }

    public void Hold(int replica, VersionRecord[] records)
    {
        foreach (var record in HeldAt(replica))
            record.Holders--;
        foreach (var record in records)
        {
            record.Holders = record.Holders + 1;
            record.LastPossibleCarrier = null;
        }

        _held[replica] = new(records);
        if (records is [var only] && only.Holders == replicas && Records.Count(record => record.Holders > 0) == 1)
            (_held, _siblings) = (new(replicas, new(records)), null);
    }

    /// <summary>From now on whatever supersedes the winner may supersede the loser too.</summary>
    public void Absorb(VersionRecord winner, VersionRecord loser)
    {
        _siblings = null;
        foreach (var record in Records)
        {
            if (record.Covers.Contains(winner.Dot))
                record.Covers = loser.Covers.Union(record.Covers);
        }
    }

    public void Purge(int replica, VersionRecord tombstone)
    {
        Purged = Purged.Union(tombstone.Covers);
        Deleted ??= [];
        Deleted[replica] = Deleted.GetValueOrDefault(replica, VersionVector.Empty).Union(tombstone.Past);
    }

    /// <summary>
    /// Drops the records that nobody holds and no open session can bring. Returns whether any wait for sessions to end.
    /// </summary>
    public bool Sweep(SessionRange open)
    {
        var waiting = false;
        Records.RemoveAll(record =>
        {
            if (record.Holders > 0 || record.Backups > 0)
                return false;
            var isGone = (record.LastPossibleCarrier ??= open.Newest) < open.Oldest;
            waiting |= !isGone;
            if (isGone && _byId?.GetValueOrDefault(record.Version.Id) == record)
                _byId.Remove(record.Version.Id);
            return isGone;
        });
        return waiting;
    }

    /// <summary>
    /// Holdings are left out, since the stored replicas give them. So are versions that only a session might still bring.
    /// </summary>
    public JObject ToJson() => new()
    {
        ["versions"] = new JArray(Records.Where(record => record.Holders > 0).Select(record => record.ToJson())),
        ["all"] = All.ToJson(),
        ["updates"] = Updates.ToJson(),
        ["purged"] = Purged.ToJson(),
        ["deleted"] =
            new JArray((Deleted ?? []).Select(entry => new JObject { ["replica"] = entry.Key, ["past"] = entry.Value.ToJson() })),
    };

    public void Load(JToken json)
    {
        foreach (var record in json["versions"]!)
            Add(VersionRecord.FromJson(Key, record));
        All = VersionVector.FromJson(json["all"]);
        Updates = VersionVector.FromJson(json["updates"]);
        Purged = VersionVector.FromJson(json["purged"]);
        foreach (var entry in json["deleted"]!)
            (Deleted ??= [])[(int)entry["replica"]!] = VersionVector.FromJson(entry["past"]);
    }

    /// <summary>A purged delete has reached every replica but those that still hold what it deleted.</summary>
    private VersionVector SeenAt(int replica)
    {
        var held = HeldAt(replica);
        var covered = held.Length <= FewSiblings ? Siblings.CoveredBy(held) : (_siblings ??= new()).CoveredAt(replica, held);
        return Purged.Size == 0 || Array.Exists(held, record => !record.Content.IsDeleted && Purged.Contains(record.Dot))
            ? covered
            : covered.Union(Purged);
    }

    private VersionRecord Add(VersionRecord record)
    {
        Records.Add(record);
        if (_byId is not null)
            _byId[record.Version.Id] = record;
        else if (Records.Count > MostRecordsToScan)
            _byId = Records.AsEnumerable().Reverse().DistinctBy(known => known.Version.Id)
                .ToDictionary(known => known.Version.Id);
        return record;
    }

    private readonly record struct Held(VersionRecord[] Records)
    {
        public bool Equals(Held other) => Records == other.Records;

        public override int GetHashCode() => Records.GetHashCode();
    }
}
