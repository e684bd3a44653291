using System.Collections.Immutable;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Engines;

/// <summary>Judges an engine by what its replicas show after each input. It cannot see inside their messages.</summary>
internal sealed class EngineJudge(Observer observer, ISyncEngine engine) : Judge
{
    public const string NoInventedValue = "no-invented-value";
    public const string Restart = "restart";
    public const string Liveness = "liveness";

    private readonly WriteLedger _ledger = new(observer, engine);
    private readonly ShownValues _shownValues = new(observer, engine.ShowsSiblings);
    private readonly OpenPulls _pulls = new(observer);

    public override void Take(Report report)
    {
        foreach (var fact in report.Facts)
        {
            if (fact is EngineRead read)
                Take(report, read);
            else if (fact is SessionFlooded)
                _pulls.Flooded(report.Session!, report.Replica);
        }
    }

    public override void Audit(int replica, ReplicaSnapshot state, IKnowledge claims)
    {
    }

    public override bool ContentAgrees() =>
        observer.Groups.All(group => group.All(other => _ledger[other].Must.SameAs(_ledger[group[0]].Must)))
        && !Disagreements().Any();

    public override void Finish()
    {
        foreach (var (key, first, other) in Disagreements().Take(1))
        {
            observer.Violate(
                Check.Convergence,
                $"Replicas that have synced until nothing changes should show the same. But for {key}, "
                    + $"{observer.Name(first)} shows {ShownValues.Describe(_ledger[first][key].Shown)} and "
                    + $"{observer.Name(other)} shows {ShownValues.Describe(_ledger[other][key].Shown)}.",
                key, first, other);
        }
    }

    public override void AddTo(Metrics metrics)
    {
    }

    public override void Backup(BackupId backup) => _ledger.Backup(backup);

    public override void Restore(int replica, BackupId? backup) => _ledger.Restore(replica, backup);

    public override void MembersChanged() => _ledger.RecountCopies();

    public override void Forget(SessionRange open) => _pulls.Forget(open);

    public override IEnumerable<(string Key, JToken? Value)> TakeChanges() => [];

    public override ulong Fingerprint() => observer.Digest;

    private void Take(Report report, EngineRead read)
    {
        var replica = report.Replica;
        var knewBefore = _ledger[replica].Must;
        var changed = read.Changes.Select(change => change.Key).ToList();
        List<string> learnt = [];
        if (read.Cause == ReadCause.Start)
            InspectRestart(replica, read);
        else if (read.Cause == ReadCause.Write)
            learnt.Add(Write(replica, (WriteKey)report.Command!));
        else
            learnt = Follow(report, read);

        foreach (var (key, values) in read.Changes)
            Show(report, key, values);
        Inspect(replica, changed.Concat(learnt));

        // Only now does what it shows add to what it must know, which may in turn bear on other keys.
        Inspect(replica, _ledger.LearnShown(replica, changed));

        if (read.Cause != ReadCause.Start && (changed.Count > 0 || knewBefore != _ledger[replica].Must))
            observer.Changes++;
    }

    /// <summary>Returns the key.</summary>
    private string Write(int replica, WriteKey write)
    {
        _ledger.Write(replica, write);
        observer.Updates++;
        var text = write.Value is null ? $"deletes {write.Key}" : $"writes {write.Key} = {write.Value}";
        observer.Sink?.Write(new TraceEvent(observer.Now, TraceKind.Update, replica, text)
        {
            Item = write.Key,
            Cause = write.Value is null ? "delete" : null,
        });
        return write.Key;
    }

    /// <summary>Returns the keys of which the replica must now know more.</summary>
    private List<string> Follow(Report report, EngineRead read)
    {
        var replica = report.Replica;
        var session = report.Session!;
        if (read.Cause == ReadCause.Pull)
            _pulls.Begin(session, _ledger[session.Sender].Must);
        else if (read.Cause == ReadCause.Receive)
            _ledger.Hear(replica, session.OtherEnd(replica));
        else if (replica == session.Receiver)
            _pulls.Close(session, report.Delivery!.Fault);

        return read.IsDone && _pulls.Done(session) is { } owed ? _ledger.Learn(replica, owed) : [];
    }

    private void Show(Report report, string key, ImmutableArray<string> values)
    {
        var replica = report.Replica;
        _ledger.Show(replica, key, values);
        observer.Hash(values.Aggregate(StableHash.Mix((ulong)replica, key), StableHash.Mix));
        if (observer.IsTracing && report.Session is { } session)
        {
            observer.Trace(
                TraceKind.Learn, replica, $"now shows {ShownValues.Describe(values)} for {key}", key, session.OtherEnd(replica));
        }
    }

    private void Inspect(int replica, IEnumerable<string> keys)
    {
        foreach (var key in keys.Distinct().Order(StringComparer.Ordinal))
            _shownValues.Inspect(replica, _ledger.HistoryOf(key), _ledger[replica]);
    }

    private void InspectRestart(int replica, EngineRead read)
    {
        // What a new or wiped replica shows is invented, and the other check says that better.
        var view = _ledger[replica];
        if (view == ReplicaView.Empty)
            return;

        var now = read.Changes.ToDictionary();
        foreach (var key in view.Keys.Keys.Union(now.Keys))
        {
            var (saved, shown) = (view[key].Shown, now.GetValueOrDefault(key, []));
            if (saved.SequenceEqual(shown))
                continue;
            observer.Violate(
                Restart,
                $"A replica should show the same after it starts as when it was saved. But for {key}, {observer.Name(replica)} "
                    + $"showed {ShownValues.Describe(saved)} and now shows {ShownValues.Describe(shown)}.",
                key, replica);
            _ledger.Show(replica, key, []);
        }
    }

    private IEnumerable<(string Key, int First, int Other)> Disagreements() =>
        from members in observer.Groups
        from other in members.Skip(1)
        from key in _ledger.Keys
        where !_ledger[members[0]][key].Shown.SequenceEqual(_ledger[other][key].Shown)
        select (key, members[0], other);
}
