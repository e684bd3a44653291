using ActorReplicas.Bayou;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Kinds.Bayou.Settings;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>
/// Judges Bayou by a history of its own, which it builds from replicas' facts and compares with their real state.
/// </summary>
internal sealed partial class BayouJudge : Judge
{
    public const string InvariantCheck = "invariant";

    // Forgetting copies the tables, so it waits until there are at least this many writes, and as many as the tables have rows.
    private const int FewestToForget = 32;

    private readonly Observer _observer;
    private readonly CommitOrder _commitOrder;
    private readonly LogReplay _replay;
    private readonly SessionGuarantees _sessions;
    private readonly LogConvergence _convergence;
    private readonly Narrator _narrator;
    private readonly Spreading _spreading;
    private readonly StaleItems _stale;
    private readonly Metrics _counts = [];
    private readonly Dictionary<BackupId, Holding> _backups = [];
    private JObject? _unsavedCollection;

    // Once the history itself is in doubt, further verdicts would only be echoes.
    private bool _hasLostTrack;

    public BayouJudge(Observer observer, BayouSettings settings, int itemCount)
    {
        var collection = settings.Collection;
        var stored = new StoredHistory(observer.ReadOwnRows());
        _unsavedCollection = StoreObjections.Identity(settings);
        foreach (var metric in BayouMetric.Counted)
            _counts[metric] = 0;
        _observer = observer;
        History = new(observer, stored);
        _commitOrder = new(observer, History, collection.Primary);
        _replay = new(observer, History, collection);
        _sessions = new(observer, History, _counts, stored);
        _convergence = new(observer, History, collection.Schema, controlsAccess: settings.Keyring is not null);
        _narrator = new(observer);
        _stale = new(observer, History, itemCount);
        _stale.Recount();
        _spreading = new(observer.Spread, History);
    }

    private WriteHistory History { get; }

    public override void Audit(int replica, ReplicaSnapshot state, IKnowledge claims)
    {
        var real = (ReplicaState)state;
        _hasLostTrack = _hasLostTrack || !_commitOrder.Audit(replica, real) ||
            !NoLostWrite.Audit(_observer, History, replica, real);
        if (_hasLostTrack)
            return;
        History.At(replica).Omitted = real.Commits - real.Committed.Count;
        LogKnowledge.Audit(_observer, History.At(replica), replica, (BayouKnowledge)claims);
        _replay.Audit(replica, real);
        _convergence.Audit(replica, real);
        _observer.Hash(real.FullView.Fingerprint);
    }

    public override bool ContentAgrees() => _convergence.LogsAgree;

    public override void Finish()
    {
        if (_hasLostTrack)
            return;
        _commitOrder.InspectFinal();
        _convergence.InspectFinal();
    }

    public override void AddTo(Metrics metrics)
    {
        foreach (var (name, count) in _counts.Where(count => count.Key != BayouMetric.CommitSeconds))
            metrics[name] = count;
        metrics.SetRatio(BayouMetric.CommitSeconds, _counts[BayouMetric.CommitSeconds], _counts[BayouMetric.Commits]);
    }

    public override void Backup(BackupId backup) => _backups[backup] = History.At(backup.Replica).Copy();

    public override void Restore(int replica, BackupId? backup)
    {
        History.Restore(replica, backup is { } taken ? _backups[taken] : new Holding());
        _stale.Recount();
    }

    public override void MembersChanged()
    {
        _stale.Recount();
        _spreading.Advance(null);
    }

    // A session may still carry such a write, but its receiver has it, or has been wiped since and so ignores the session.
    // A retired replica counts too, since a backup of it can still be cloned.
    public override void Forget(SessionRange open)
    {
        var truncated = History.Holdings.Concat(_backups.Values).Min(holding => holding.Omitted);
        var rows = History.Forgotten.Checkpoint?.Data.Tables.Sum(table => table.Rows.Count) ?? 0;
        if (!_hasLostTrack && truncated - History.Forgotten.Count >= Math.Max(FewestToForget, rows))
            History.Forget(truncated, _replay.TablesAfter(truncated));
    }

    public override IEnumerable<(string Key, JToken? Value)> TakeChanges()
    {
        var rows = History.TakeChanges();
        rows.AddRange(_sessions.TakeChanges());
        if (_unsavedCollection is not null)
            rows.Add((StoredHistory.CollectionRow, _unsavedCollection));
        _unsavedCollection = null;
        return rows;
    }

    public override ulong Fingerprint() => History.Holdings.Aggregate(
        StableHash.Mix(_sessions.Fingerprint, History.OrderHash),
        (hash, holding) => holding.All.MixedInto(StableHash.Mix(hash, holding.Commits)));
}
