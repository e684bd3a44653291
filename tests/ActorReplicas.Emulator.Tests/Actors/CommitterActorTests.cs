using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Kinds.Bayou;
using ActorReplicas.Protocols;
using Akka.Actor;

namespace ActorReplicas.Emulator.Tests.Actors;

public sealed class CommitterActorTests : ActorTestKit
{
    private static readonly Write[] Writes =
        [.. Enumerable.Range(1, 3).Select(stamp => new Write(new WriteId(stamp, 1), new([])))];

    [Fact]
    public void It_numbers_what_was_undecided_at_its_start_and_then_each_new_write_once()
    {
        var committer = ChildActorOf(CommitterActor.Props(new CommitterStart(BayouKnowledge.Empty, [], [Writes[0]]), null));
        Assert.Equal([new Decision(1, Writes[0].Id, false)], NextDecisions());

        committer.Tell(new Report(0) { Facts = [new CommitWanted(Writes)] });

        Assert.Equal([new Decision(2, Writes[1].Id, false), new Decision(3, Writes[2].Id, false)], NextDecisions());
    }

    private IReadOnlyList<Decision> NextDecisions() => Assert.IsType<Commit>(ExpectMsg<Execute>().Command).Decisions;
}
