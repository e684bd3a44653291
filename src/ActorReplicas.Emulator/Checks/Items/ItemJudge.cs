using System.Buffers;
using System.Collections.Immutable;
using System.Runtime.InteropServices;
using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Checks.Items;

/// <summary>Judges protocols of versioned items by what their replicas are seen to hold, whatever vectors they keep.</summary>
internal sealed class ItemJudge : Judge
{
    private readonly Observer _observer;
    private readonly Histories _histories;
    private readonly SightingReader _reader;
    private readonly HashSet<int> _recovering;
    private ItemHistory? _lastDisagreement;

    public ItemJudge(Observer observer)
    {
        _observer = observer;
        _histories = new Histories(observer);
        _reader = new SightingReader(observer, _histories);
        _recovering = _histories.All.Count == 0 ? [] : [.. observer.Groups.SelectMany(group => group)];
    }

    /// <summary>The conflicts seen, in order, when someone wants more than their count.</summary>
    public List<ObservedConflict>? ConflictLog => _reader.ConflictLog;

    public int VersionsRemembered => _histories.All.Sum(item => item.Records.Count);

    public override void Take(Report report)
    {
        foreach (ref readonly var sighting in CollectionsMarshal.AsSpan(report.Sightings))
        {
            if (sighting.Arrived is { } arrived && report.Replica == report.Session!.Receiver)
                AtMostOnce.Inspect(_observer, report.Session, arrived);
            _reader.Read(report, sighting);
        }

        if (report.Claims is { } claims)
            InspectMissing(report, claims);
        if (report.Facts is not null)
            _observer.Run.Scenario.Family.TakeFacts(_observer, report);
    }

    public override void Audit(int replica, object state, IKnowledge claims)
    {
        var items = (ArraySegment<ImmutableArray<ItemVersion>>)state;
        var isRecovering = _recovering.Remove(replica);
        for (var index = 0; index < items.Count; index++)
        {
            // Holding the version that everyone holds, a replica has nothing to lose and nothing to claim falsely.
            if (_histories.IsEverywhere(index, items[index]))
                continue;
            var item = _histories[_observer.Run.Items.All[index]];
            if (isRecovering)
                _reader.Adopt(item, replica, items[index]);
            else if (!SightingReader.IsUnchanged(item.HeldAt(replica), items[index]))
                _reader.Read(new Report { Replica = replica }, new Sighting(item.Key, items[index], null, false));
            foreach (var record in item.Records)
            {
                if (record.Holders > 0)
                    KnowledgeCheck.Inspect(_observer, item, replica, record, claims);
            }
        }

        ArrayPool<ImmutableArray<ItemVersion>>.Shared.Return(items.Array!, clearArray: true);
        if (isRecovering && _recovering.Count == 0)
            FinishRecovery();
    }

    public override bool ContentAgrees()
    {
        if (_lastDisagreement is null || Agree(_lastDisagreement))
            _lastDisagreement = _histories.All.LastOrDefault(item => !Agree(item));
        return _lastDisagreement is null;
    }

    public override void Finish()
    {
        foreach (var item in _histories.All.Where(item => !item.IsUniform || item.Deleted is not null))
        {
            foreach (var group in _observer.Groups)
            {
                Convergence.InspectFinal(_observer, item, group);
                NoLostUpdate.InspectFinal(_observer, item, group);
                NoResurrection.InspectFinal(_observer, item, group);
            }
        }
    }

    public override void AddTo(Metrics metrics) =>
        (metrics[Metric.Conflicts], metrics[Metric.IdenticalConflicts]) = (_reader.Conflicts, _reader.IdenticalConflicts);

    public override void Backup(int replica, string name) => _histories.Backup(replica, name);

    public override void Restore(int replica, string name) => _histories.Restore(replica, name);

    public override void MembersChanged() => _histories.ForgiveLosses();

    public override void Forget(SessionRange open) => _histories.Forget(open);

    public override IEnumerable<(string Key, JToken? Value)> TakeChanges() => _histories.TakeChanges();

    public override ulong Fingerprint() =>
        _histories.All.Aggregate(0UL, (hash, item) => StableHash.Mix(hash, item.ToJson().ToString()));

    /// <summary>Versions that were lost on the way, or turned down, are the ones that a replica is tempted to claim.</summary>
    private void InspectMissing(Report report, IKnowledge claims)
    {
        foreach (var lost in report.Lost ?? [])
            AtMostOnce.Inspect(_observer, report.Session!, lost.Version);
        var versions = report.Sightings.Select(sighting => sighting.Arrived)
            .Concat(report.Lost?.Select(data => data.Version) ?? []);
        foreach (var version in versions.OfType<ItemVersion>())
        {
            var item = _histories[version.Item];
            if (item.Find(version.Id) is { } record)
                KnowledgeCheck.Inspect(_observer, item, report.Replica, record, claims);
        }
    }

    private void FinishRecovery()
    {
        foreach (var item in _histories.All)
            NoLostUpdate.InspectRecovered(_observer, item);
        _histories.ForgiveLosses();
        _histories.TakeChanges();
    }

    private bool Agree(ItemHistory item) =>
        item.IsUniform || _observer.Groups.TrueForAll(group => Convergence.Dissenter(item, group) is null);
}
