using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Emulator.Tracing;
using Akka.Actor;

namespace ActorReplicas.Emulator.Observing;

/// <summary>Hears what happens at every replica, in the order that it happens. The store and the trace are its alone.</summary>
internal sealed class ObserverActor(IJudgeFactory kind, RunSettings run, IStore? store = null, ITraceSink? trace = null)
    : UntypedActor
{
    private Observer _observer = null!;
    private bool _wantsStates;

    protected override void PreStart()
    {
        _observer = new Observer(kind, run, Context.System.Scheduler, store, trace);
        if (_observer.Items.Newest is { } stored)
            Context.Parent.Tell(new ItemsNamed(stored));
        AnnounceWantedStates();
    }

    protected override void PostStop() => (_observer?.Judge as IDisposable)?.Dispose();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Report report: _observer.Take(report); break;
            case Carried carried: Trace(carried); break;
            case TraceEvent traced: _observer.Sink?.Write(traced); break;
            case StepBegun(var index): _observer.Sink?.BeginStep(index); break;
            case StateShown shown: Trace(shown); break;
            case Audit audit:
                _observer.Judge.Audit(audit.Replica, audit.State, audit.Claims);
                SaveAndSend(new Reply(audit.Asked));
                break;
            case Request request: SaveAndSend(Serve(request)); break;
            default: Unhandled(message); break;
        }

        AnnounceWantedStates();
    }

    private Reply Serve(Request request)
    {
        var judge = _observer.Judge;
        switch (request)
        {
            case GetStatus asked: return asked.Answered(_observer.Status);
            case CompareContent asked: return asked.Answered(judge.ContentAgrees() ? _observer.Groups : null);
            case GetFingerprint asked: return asked.Answered(judge.Fingerprint());
            case GetMetrics asked: return asked.Answered(_observer.Measure());
            case ReadRows asked: return asked.Answered(_observer.RowsOf(asked.Replica));
            case Conclude asked: return asked.Answered(_observer.Conclude(asked.Metrics, asked.Traffic));
            case TakeBackup asked:
                judge.Backup(asked.Backup);
                return asked.Answered(_observer.RowsOf(asked.Backup.Replica));
            case RestoreBackup restore: _observer.Restore(restore); break;
            case RetireReplica(var replica): _observer.Retire(replica); break;
            case BeginRound(var round): _observer.Round = round; break;
            case StopStaleness: _observer.Staleness.Stop(); break;
            case Forget(var open): judge.Forget(open); break;
            case AddNote(var text): _observer.Note(text); break;
            case AddCoverage(var path): _observer.Coverage.Add(path); break;
            case AddViolation(var check, var text, var item, var replica):
                _observer.Violate(check, text, item, replica is null ? [] : [replica.Value]);
                break;
            default: return judge.Serve(request);
        }

        return new Reply(request);
    }

    private void SaveAndSend(Reply reply)
    {
        _observer.Save();
        Sender.Tell(reply);
    }

    private void Trace(Carried carried)
    {
        var kind = carried.CauseOfLoss is null ? TraceKind.Deliver : TraceKind.Lose;
        foreach (var message in carried.Messages)
        {
            _observer.Sink?.Write(new TraceEvent(_observer.Now, kind, carried.To, message.Describe(_observer.Sites.NameOf))
            {
                Peer = carried.Session.OtherEnd(carried.To),
                Session = carried.Session.Id,
                Message = message.Kind,
                Item = message.Subject,
                SentAt = carried.SentAt,
                Cause = carried.CauseOfLoss,
            });
        }
    }

    private void Trace(StateShown shown)
    {
        if (_observer.Sink is { WantsStates: true } sink)
            sink.Write(new TraceEvent(_observer.Now, TraceKind.State, shown.Replica, "") { State = shown.State });
    }

    private void AnnounceWantedStates()
    {
        if (_wantsStates == _observer.Sink is { WantsStates: true })
            return;
        _wantsStates = !_wantsStates;
        Context.Parent.Tell(new StatesWanted(_wantsStates));
    }
}
