using System.Collections.Immutable;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Kinds.Items.Merging;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>Judges protocols of versioned items by what their replicas are seen to hold, whatever vectors they keep.</summary>
internal sealed class ItemJudge : Judge
{
    private readonly Observer _observer;
    private readonly Histories _histories;
    private readonly ChangeInterpreter _reader;
    private readonly ContentJudge _contents;
    private readonly HashSet<int> _recovering;
    private ItemHistory? _lastDisagreement;

    public ItemJudge(Observer observer, int itemCount, MergeRules rules)
    {
        _observer = observer;
        _histories = new Histories(observer, itemCount);
        _contents = new ContentJudge(observer, rules);
        _reader = new ChangeInterpreter(observer, _histories, rules.JudgesContent ? _contents : null);
        _recovering = _histories.All.Count == 0 ? [] : [.. observer.Groups.SelectMany(group => group)];
    }

    public override void Take(Report report)
    {
        foreach (var fact in report.Facts)
        {
            if (fact is ItemsRead read)
                Take(report, read);
            else if (fact is ResolverFailed failed)
                _contents.Take(report.Replica, failed);
            else if (fact is EditFailed unmade)
                _contents.Take(report.Replica, unmade);
        }
    }

    public override void Audit(int replica, ReplicaSnapshot state, IKnowledge claims)
    {
        var (newest, items) = (ItemsHeld)state;
        _observer.Items.Include(newest);
        var isRecovering = _recovering.Remove(replica);
        for (var index = 0; index < items.Length; index++)
        {
            // Holding the version that everyone holds, a replica has nothing to lose and nothing to claim falsely.
            if (_histories.IsEverywhere(index, items[index]))
                continue;
            var item = _histories[_observer.Items.All[index]];
            var held = items[index].IsDefault ? [] : items[index];
            if (isRecovering)
                _reader.Adopt(item, replica, held);
            else if (!ChangeInterpreter.IsUnchanged(item.HeldAt(replica), held))
                _reader.Read(new Report(replica), new ItemReading(item.Key, held, null, false));
            foreach (var record in item.Records)
            {
                if (record.Holders > 0)
                    KnowledgeCheck.Inspect(_observer, item, replica, record, claims);
            }
        }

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

    public override void AddTo(Metrics metrics)
    {
        metrics[Metric.Conflicts] = _reader.Conflicts;
        metrics[Metric.IdenticalConflicts] = _reader.IdenticalConflicts;
        foreach (var (group, conflicts) in _observer.Run.Roster.Groups.Zip(_reader.ConflictsByGroup))
            metrics[Metric.OfGroup(group.Name, Metric.Conflicts)] = conflicts;

        var records = _histories.All.SelectMany(item => item.Records);
        metrics.SetRatio(
            Metric.StoredBytes, records.Sum(record => (double)record.Holders * record.Content.Bytes), _observer.MemberCount);
    }

    public override void Backup(BackupId backup) => _histories.Backup(backup);

    public override void Restore(int replica, BackupId? backup) => _histories.Restore(replica, backup);

    public override void MembersChanged() => _histories.ForgiveLosses();

    public override void Forget(SessionRange open) => _histories.Forget(open);

    public override IEnumerable<(string Key, JToken? Value)> TakeChanges() => _histories.TakeChanges();

    public override ulong Fingerprint() =>
        _histories.All.Aggregate(0UL, (hash, item) => StableHash.Mix(hash, item.ToJson().ToString()));

    public override Reply Serve(Request request) => request is CountVersions asked
        ? asked.Answered(_histories.All.Sum(item => item.Records.Count))
        : base.Serve(request);

    private void Take(Report report, ItemsRead read)
    {
        if (read.Edited is not null)
            report = report with { Command = read.Edited.Update };
        var readings = read.Readings.AsSpan();
        for (var i = 0; i < readings.Length; i++)
        {
            if (Lookahead.At(readings, i) is { IsEmpty: false } coming)
                _histories.Prefetch(report.Replica, coming);
            ref readonly var reading = ref readings[i];
            if (reading.Arrived is { } arrived && report.Replica == report.Session!.Receiver)
                AtMostOnce.Inspect(_observer, report.Delivery!, arrived);
            _reader.Read(report, reading, read.Edited);
        }

        if (read.Claims is not null)
            InspectMissing(report, read.Readings, read.Claims);
    }

    /// <summary>Versions that were lost on the way, or turned down, are the ones that a replica is tempted to claim.</summary>
    private void InspectMissing(Report report, ImmutableArray<ItemReading> readings, IKnowledge claims)
    {
        var lost = report.Delivery!.Lost.OfType<DataMessage>().Select(data => data.Version).ToList();
        foreach (var version in lost)
            AtMostOnce.Inspect(_observer, report.Delivery, version);

        var versions = readings.Select(reading => reading.Arrived).Concat(lost);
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
        item.IsUniform || _observer.Groups.All(group => Convergence.Dissenter(item, group) is null);
}
