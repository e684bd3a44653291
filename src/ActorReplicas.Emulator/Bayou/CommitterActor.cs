using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Actors;
using Akka.Actor;

namespace ActorReplicas.Emulator.Bayou;

/// <summary>The primary committer. It is a child of the primary replica's actor, so the two stop and start together.</summary>
/// <param name="committer">Rebuilt from the primary's log.</param>
/// <param name="undecided">The writes that the primary had stored without a commit number when it stopped.</param>
internal sealed class CommitterActor(Committer committer, IReadOnlyList<Write> undecided) : UntypedActor
{
    protected override void PreStart() => Decide(undecided);

    protected override void OnReceive(object message)
    {
        if (message is Report report)
            Decide(report.Facts!.OfType<CommitWanted>().SelectMany(wanted => wanted.Writes));
        else
            Unhandled(message);
    }

    private void Decide(IEnumerable<Write> writes)
    {
        if (committer.Decide(writes) is { Decisions.Count: > 0 } commit)
            Context.Parent.Tell(new Execute(commit, TimeSpan.Zero));
    }
}
