using Akka.Actor;
using Akka.Persistence;

namespace ActorReplicas.Storage.Sql;

/// <summary>
/// The one persistent actor of a store. It answers a <see cref="Payload"/> when that is on disk and any snapshot that fell due is
/// too, and gets the next only then, so the database never has two writers and the journal never has a gap.
/// </summary>
/// <param name="replay">The rows so far, which the store has read for itself.</param>
/// <param name="ready">Completed when the journal is known to end where those rows do.</param>
/// <param name="watchdog">Told of each answer from the database.</param>
internal sealed class JournalActor(Replay replay, TaskCompletionSource ready, Watchdog watchdog) : UntypedPersistentActor
{
    public const string Id = "run";

    private IActorRef _writer = ActorRefs.Nobody;

    public override string PersistenceId => Id;

    /// <summary>Learns the last entry's number, and reads no entry.</summary>
    public override Recovery Recovery => Recovery.None;

    protected override void OnRecover(object message)
    {
        try
        {
            replay.ExpectNoneBefore(LastSequenceNr + 1);
            ready.TrySetResult();
        }
        catch (InvalidDataException damage)
        {
            ready.TrySetException(damage);
        }
    }

    protected override void OnCommand(object message)
    {
        watchdog.Feed();
        switch (message)
        {
            case Payload entry:
                _writer = Sender;
                Persist(entry, Persisted);
                break;
            case SaveSnapshotSuccess:
                DeleteMessages(LastSequenceNr);
                break;
            case DeleteMessagesSuccess:
                DeleteSnapshots(new SnapshotSelectionCriteria(LastSequenceNr - 1));
                break;
            case DeleteSnapshotsSuccess:
                _writer.Tell(Akka.Done.Instance);
                break;
            case SaveSnapshotFailure failure:
                Fail(failure.Cause);
                break;
            case DeleteMessagesFailure failure:
                Fail(failure.Cause);
                break;
            case DeleteSnapshotsFailure failure:
                Fail(failure.Cause);
                break;
        }
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => ready.TrySetException(reason);

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(cause);

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) => Fail(cause);

    private void Persisted(Payload entry)
    {
        watchdog.Feed();
        replay.Add(LastSequenceNr, entry);
        if (replay.IsSnapshotDue)
            SaveSnapshot(replay.TakeSnapshot());
        else
            _writer.Tell(Akka.Done.Instance);
    }

    private void Fail(Exception cause) => _writer.Tell(new Status.Failure(cause));
}
