using ActorReplicas.Bayou;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Bayou.Checks;

internal sealed partial class BayouJudge
{
    private Fact? _answer;

    private TimeSpan Now => _observer.Run.Earlier.Clock + _observer.Now;

    public override void Take(Report report)
    {
        WriteAtMostOnce.Inspect(_observer, report);
        foreach (var fact in report.Facts)
        {
            _narrator.Tell(report, fact);
            if (fact is WriteAccepted or ReadAnswered or Refused)
                _answer = fact;
            if (!_hasLostTrack)
                Take(report.Replica, fact);
        }

        _spreading.Advance(report.Replica);
    }

    public override Reply Serve(Request request)
    {
        switch (request)
        {
            case FindWrite asked:
                return asked.Answered(History.Named(asked.Name));
            case TakeClientAnswer asked:
                var reply = asked.Answered(_answer);
                _answer = null;
                return reply;
            case FindPrimary asked:
                return asked.Answered((_commitOrder.Primary, _observer.IsMember(asked.Heir)));
            case KeepRevocation(var client, var revocation):
                _sessions.Keep(client, revocation);
                return new Reply(request);
            default:
                return base.Serve(request);
        }
    }

    private void Take(int replica, Fact fact)
    {
        switch (fact)
        {
            case WriteAccepted(var write, var client): Accept(replica, write, client); break;
            case WriteReceived(var write) when History.Find(write.Id) is null: LoseTrack(replica, write); break;
            case WriteReceived(var write): Receive(replica, History[write.Id]); break;
            case WriteExecuted(var write, var outcome, _): Execute(History[write.Id], outcome); break;
            case WriteCommitted(var entry): Commit(replica, entry); break;
            case WriteStable(var entry, var outcome): Stabilize(replica, History[entry.Write.Id], outcome); break;
            case CheckpointInstalled(var number): Install(replica, number); break;
            case LogTruncated(var number): History.At(replica).Omitted = number; break;
            case ReadAnswered(_, var view, { } client): _sessions.InspectRead(replica, client, view); break;
            case RolledBack(var writes): Count(BayouMetric.Rollbacks, writes); break;
            case Refused: Count(BayouMetric.Refusals); break;
            case SessionDenied: Count(BayouMetric.DeniedSessions); break;
            case InvariantBroken broken: Complain(replica, broken); break;
        }
    }

    private void Complain(int replica, InvariantBroken broken)
    {
        var writes = broken.View == View.Committed ? "committed writes" : "writes, tentative ones included,";
        var message = Complaint.Of(
            expected: $"the query of the invariant {broken.Name} to find nothing at {_observer.Name(replica)}",
            happened: $"it finds {broken.Found}",
            why: $"The {writes} have led to data that must never occur: a dependency check missed a conflict, " +
                "or a merge procedure did not mend it");
        _observer.Violate(InvariantCheck, message, null, replica);
    }

    private void Accept(int replica, Write write, Client? client)
    {
        var record = new WriteRecord(write, History.At(replica).All, Now);
        if (!History.Add(record))
        {
            LogKnowledge.ReportReusedId(_observer, replica, write.Id);
            _hasLostTrack = true;
            return;
        }

        _observer.Updates++;
        _observer.Hash(write.Fingerprint);
        if (client is not null)
            _sessions.InspectWrite(replica, client, record);
        Receive(replica, record);
        _spreading.Add(replica, write.Id.Site, write.Id.Stamp);
    }

    private void LoseTrack(int replica, Write write)
    {
        var name = write.Describe(_observer.Sites.NameOf);
        var message = Complaint.Of(
            expected: $"no log to have {name}, which every replica has truncated or none accepted",
            happened: $"{_observer.Name(replica)} took it as new",
            why: "A write that is executed twice, or that nobody made, corrupts the tables");
        _observer.Violate(Check.AtMostOnce, message, name, replica);
        _hasLostTrack = true;
    }

    private void Receive(int replica, WriteRecord write)
    {
        LogKnowledge.InspectGain(_observer, History, replica, write);
        _sessions.InspectArrival(replica, write);
        _stale.Gain(replica, write);
        History.Change(replica).Add(write.Id);
    }

    private void Execute(WriteRecord write, Outcome outcome)
    {
        write.First ??= outcome;
        _observer.Hash(write.Id.MixedInto(outcome.Revision + (ulong)outcome.Kind));
        if (outcome.RanMerge)
            Count(BayouMetric.Merges);
    }

    private void Commit(int replica, LogEntry entry)
    {
        if (_hasLostTrack = !_commitOrder.Admits(replica, entry))
            return;
        if (History[entry.Write.Id] is { Number: 0 } write)
        {
            History.Commit(write, entry.IsRejected);
            Count(entry.IsRejected ? BayouMetric.RejectedWrites : BayouMetric.Commits);
            _counts[BayouMetric.CommitSeconds] += entry.IsRejected ? 0 : (Now - write.MadeAt).TotalSeconds;
        }

        History.Change(replica).Commit(entry.Write.Id);
    }

    private void Stabilize(int replica, WriteRecord write, Outcome outcome)
    {
        _replay.InspectStable(replica, write, outcome);
        if (write.Final is not null)
            return;
        write.Final = outcome;
        if (outcome != write.First)
            Count(BayouMetric.ChangedOutcomes);
        if (outcome.Kind == OutcomeKind.Failed)
            Count(BayouMetric.FailedWrites);
    }

    private void Install(int replica, long number)
    {
        if (_hasLostTrack = !_commitOrder.AdmitsCheckpoint(replica, number))
            return;
        Count(BayouMetric.Checkpoints);
        var holding = History.Change(replica);
        holding.Omitted = number;
        if (!History.HasForgotten(replica))
        {
            holding.SkipTo(History.Forgotten.Checkpoint!);
            _stale.Recount();
        }

        while (holding.Commits < number)
        {
            var write = History.Numbered(holding.Commits + 1)!;
            _stale.Gain(replica, write);
            holding.Commit(write.Id);
        }
    }

    private void Count(string metric, int times = 1) => _observer.Hash((ulong)(_counts[metric] += times));
}
