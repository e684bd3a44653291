using ActorReplicas.Emulator.Storage;
using Akka.Actor;
using Akka.Persistence;

namespace ActorReplicas.Storage.Sql;

/// <summary>
/// The one persistent actor of a store. It answers a <see cref="Payload"/> when that is on disk and any snapshot that fell due is
/// too, and gets the next only then, so the database never has two writers and the journal never has a gap.
/// </summary>
internal sealed class JournalActor(TaskCompletionSource<Row[]> recovered) : UntypedPersistentActor
{
    public const string Id = "run";

    private readonly Replay _replay = new();
    private IActorRef _writer = ActorRefs.Nobody;

    public override string PersistenceId => Id;

    protected override void OnRecover(object message)
    {
        try
        {
            Recover(message);
        }
        catch (InvalidDataException damage)
        {
            recovered.TrySetException(damage);
        }
    }

    protected override void OnCommand(object message)
    {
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

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => recovered.TrySetException(reason);

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(cause);

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) => Fail(cause);

    private void Recover(object message)
    {
        switch (message)
        {
            case SnapshotOffer { Snapshot: Payload snapshot } offer:
                _replay.StartFrom(offer.Metadata.SequenceNr, snapshot);
                break;
            case Payload entry:
                _replay.Add(LastSequenceNr, entry);
                break;
            case RecoveryCompleted:
                _replay.ExpectNoneBefore(LastSequenceNr + 1);
                recovered.TrySetResult([.. _replay.Table.All]);
                break;
        }
    }

    private void Persisted(Payload entry)
    {
        _replay.Add(LastSequenceNr, entry);
        if (_replay.IsSnapshotDue)
            SaveSnapshot(_replay.TakeSnapshot());
        else
            _writer.Tell(Akka.Done.Instance);
    }

    private void Fail(Exception cause) => _writer.Tell(new Status.Failure(cause));
}
