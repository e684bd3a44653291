using ActorReplicas.Emulator.Messages;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Observing;

/// <summary>The part of a kind of replica that the observer's actor needs.</summary>
internal interface IJudgeFactory
{
    /// <summary>Made once for each run. If it is <see cref="IDisposable"/>, it is disposed at the end.</summary>
    Judge CreateJudge(Observer observer);
}

/// <summary>
/// The part of the observer that knows one kind of replica: it keeps the true history and applies that kind's checks.
/// </summary>
internal abstract class Judge
{
    /// <summary>Takes what followed from one input at one replica.</summary>
    public abstract void Take(Report report);

    /// <summary>Compares a replica's real state with what the reports have said of it.</summary>
    public abstract void Audit(int replica, ReplicaSnapshot state, IKnowledge claims);

    /// <summary>Whether the replicas of each group hold equal content.</summary>
    public abstract bool ContentAgrees();

    /// <summary>The final checks, after the last settling and an audit of every replica.</summary>
    public abstract void Finish();

    public abstract void AddTo(Metrics metrics);

    /// <summary>Remembers the replica's history as it stands, for a later <see cref="Restore"/>.</summary>
    public abstract void Backup(BackupId backup);

    /// <summary>
    /// The replica now has a backup, perhaps another's, or with null nothing. What only it held is lost, and that is no fault of
    /// the protocol's.
    /// </summary>
    public abstract void Restore(int replica, BackupId? backup);

    /// <summary>A replica has joined or retired, so <see cref="Observer.IsMember"/> has changed.</summary>
    public abstract void MembersChanged();

    /// <summary>Called now and then: a chance to drop history that no replica holds and no open session can bring.</summary>
    public abstract void Forget(SessionRange open);

    /// <summary>The rows of its own state that changed since the last call. Asked only when the store outlives the run.</summary>
    public abstract IEnumerable<(string Key, JToken? Value)> TakeChanges();

    /// <summary>A hash of all that could sway a later verdict, so that a search can tell states apart.</summary>
    public abstract ulong Fingerprint();

    /// <summary>Serves a request that only this kind has.</summary>
    public virtual Reply Serve(Request request) => throw new ArgumentException($"No judge serves {request}.", nameof(request));
}
