using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Stepping;
using Akka.Actor;

namespace ActorReplicas.Kinds.Bayou;

/// <summary>The primary committer. It is a child of the primary replica's actor, so the two stop and start together.</summary>
internal sealed class CommitterActor(CommitterStart start, Verifier? verifier) : UntypedActor
{
    private readonly Committer _committer = new(start, verifier);

    public static Props Props(CommitterStart start, Verifier? verifier) => Factory.Props(() => new CommitterActor(start, verifier));

    protected override void PreStart() => Decide(start.Undecided);

    protected override void OnReceive(object message)
    {
        if (message is Report report)
            Decide(report.Facts.OfType<CommitWanted>().SelectMany(wanted => wanted.Writes));
        else
            Unhandled(message);
    }

    private void Decide(IEnumerable<Write> writes)
    {
        if (_committer.Decide(writes) is { Decisions.Count: > 0 } commit)
            Context.Parent.Tell(new Execute(commit, TimeSpan.Zero));
    }
}
