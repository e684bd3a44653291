using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Stepping;
using Akka.Actor;

namespace ActorReplicas.Kinds.Bayou;

/// <summary>
/// Numbers writes while its replica is the primary. It is a child of that replica's actor, so the two stop and start together.
/// </summary>
/// <param name="start">Null if the replica is not the primary yet.</param>
/// <param name="verifier">Null without access control.</param>
internal sealed class CommitterActor(CommitterStart? start, Verifier? verifier) : UntypedActor
{
    private Committer? _committer;

    public static Props Props(CommitterStart? start, Verifier? verifier) =>
        Factory.Props(() => new CommitterActor(start, verifier));

    protected override void PreStart()
    {
        if (start is not null)
            Decide(TakeOver(start));
    }

    protected override void OnReceive(object message)
    {
        if (message is not Report report)
        {
            Unhandled(message);
            return;
        }

        List<Write> writes = [];
        foreach (var fact in report.Facts)
        {
            if (fact is BecamePrimary heir)
                writes = [.. TakeOver(heir.Start)];
            else if (fact is CommitWanted wanted)
                writes.AddRange(wanted.Writes);
        }

        Decide(writes);
    }

    private IReadOnlyList<Write> TakeOver(CommitterStart log)
    {
        _committer = new(log, verifier);
        return log.Undecided;
    }

    private void Decide(IEnumerable<Write> writes)
    {
        if (_committer?.Decide(writes) is { Decisions.Count: > 0 } commit)
            Context.Parent.Tell(new Execute(commit, TimeSpan.Zero));
    }
}
