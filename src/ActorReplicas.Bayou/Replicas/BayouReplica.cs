using ActorReplicas.Bayou.Access;
using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou;

/// <summary>A Bayou server. Inputs change its log at once, and its tables follow when the batch ends.</summary>
internal sealed partial class BayouReplica : IReplica, IDisposable
{
    private readonly DataCollection _collection;
    private readonly Gate? _gate;
    private readonly List<Write> _forCommitter = [];
    private BayouKnowledge _executed;
    private Appointment? _appointment;

    public BayouReplica(ReplicaSetup setup, DataCollection collection)
    {
        Site = setup.Site;
        _collection = collection;
        Log = new(setup);
        Views = new(collection);
        _gate = collection.Access is { } access ? new(access.Verifier, access.OwnerOf(Site), Site, () => Log.Revocations) : null;
        Views.CatchUp(Log, NoEffects.Instance);
        _executed = Log.Knowledge;
        _appointment = Log.Appointment;
    }

    public int Site { get; }

    public bool IsPrimary => Site == (Log.Appointment?.Site ?? _collection.Primary);

    public WriteLog Log { get; }

    public Views Views { get; }

    public IKnowledge Knowledge => Log.Knowledge;

    public long MetadataSize => Log.Knowledge.Size + (Log.Checkpoint?.Omitted.Size ?? 0);

    /// <summary>Whether the write has been executed here for the last time.</summary>
    public bool IsStable(WriteId id) => _executed.Committed.Covers(id);

    public void Execute(Command command, TimeSpan now, IEffects effects)
    {
        EndBatch(effects);
        switch (command)
        {
            case Submit submit: Accept(submit, now, effects); break;
            case Read read: effects.Observe(Answer(read, now)); break;
            case Truncate: TruncateLog(effects); break;
            case Commit commit: Learn(commit, effects); break;
        }

        EndBatch(effects);
    }

    public void EndBatch(IEffects effects)
    {
        if (!ReferenceEquals(_executed, Log.Knowledge))
        {
            Views.CatchUp(Log, effects);
            Views.CheckInvariants(View.Full, effects);
            if (Log.Knowledge.Commits > _executed.Commits)
                Views.CheckInvariants(View.Committed, effects);
            if (Log.Committed.Count >= _collection.TruncateAt)
                TruncateLog(effects);
            _executed = Log.Knowledge;
        }

        if (IsPrimary)
            CallCommitter(effects);
        _forCommitter.Clear();
        _appointment = Log.Appointment;
    }

    public void Dispose() => Views.Dispose();

    private void CallCommitter(IEffects effects)
    {
        if (_appointment != Log.Appointment)
        {
            effects.Reached("primary's role handed over");
            effects.Observe(new BecamePrimary(CommitterStart.Of(Log)));
        }
        else if (_forCommitter.Count > 0)
        {
            effects.Observe(new CommitWanted([.. _forCommitter]));
        }
    }

    private void Add(Write write, IEffects effects)
    {
        Log.Add(write, effects);
        if (IsPrimary)
            _forCommitter.Add(write);
        if (write.Body.Revocation is not null)
            EndRevokedSessions(effects);
    }

    private void Learn(Commit commit, IEffects effects)
    {
        foreach (var decision in commit.Decisions)
            Learn(decision, effects);
    }

    /// <summary>False if the decision does not follow on from the log.</summary>
    private bool Learn(Decision decision, IEffects effects)
    {
        if (decision.Number <= Log.Knowledge.Commits)
            return true;
        if (decision.Number > Log.Knowledge.Commits + 1 || !Log.IsTentative(decision.Write))
            return false;
        if (decision.IsRejected)
            effects.Reached("write rejected by the primary");
        effects.Observe(new WriteCommitted(Log.Commit(decision.Write, decision.IsRejected, effects)));
        return true;
    }

    private void TruncateLog(IEffects effects)
    {
        if (Log.Committed.Count == 0)
            return;
        effects.Reached("log truncated");
        Log.Truncate(Views.Dump(View.Committed), effects);
        effects.Observe(new LogTruncated(Log.Omitted));
    }

    private void EndRevokedSessions(IEffects effects)
    {
        foreach (var client in _gate?.EndRevokedSessions() ?? [])
        {
            effects.Reached("client session ended by a revocation");
            effects.Observe(new SessionDenied($"a revocation ended the session of client {client}"));
        }
    }
}
