using ActorReplicas.Emulator.Messages;
using ActorReplicas.Kinds.Items;
using ActorReplicas.Protocols;
using Akka.Actor;

namespace ActorReplicas.Emulator.Tests.Actors;

public sealed class ObserverActorTests : ActorTestKit
{
    [Fact]
    public void It_counts_an_update_and_notices_when_an_audit_no_longer_finds_it()
    {
        Given("replicas = [a, b]");
        var observer = StartObserver();
        var put = Put("x", 1);
        var version = new ItemVersion(Items["x"], new VersionId(0, 1), Content.Of(1), TimeSpan.Zero, []);
        observer.Tell(
            new Report(0) { Command = put.Command, Facts = [new ItemsRead([new(version.Item, [version], null, false)], null)] });
        Assert.Equal(1, Ask(observer, new GetMetrics())["updates"]);
        Assert.Empty(Ask(observer, new GetStatus()).Violations);

        observer.Tell(new Audit(new Inspect(Items.Newest), 0, new ItemsHeld(Items.Newest, [[]]), Knowledge.Empty), TestActor);

        ExpectMsg<Reply>(reply => reply.To is Inspect);
        Assert.Equal("no-lost-update", Assert.Single(Ask(observer, new GetStatus()).Violations).Check);
    }
}
