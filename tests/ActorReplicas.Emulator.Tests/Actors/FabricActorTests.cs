using System.Collections.Immutable;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Protocols;
using Akka.Actor;
using Akka.TestKit;

namespace ActorReplicas.Emulator.Tests.Actors;

public sealed class FabricActorTests : ActorTestKit
{
    private static readonly InitMessage Init = new(Knowledge.Empty);

    private readonly TestProbe _receiver;
    private readonly TestProbe _sender;
    private readonly IActorRef _fabric;

    public FabricActorTests()
    {
        Given("replicas = [a, b], network.timeout = 0ms");
        _receiver = CreateTestProbe();
        _sender = CreateTestProbe();
        _fabric = StartFabric(ActorRefs.Nobody);
        _fabric.Tell(new Attach(0, _receiver));
        _fabric.Tell(new Attach(1, _sender));
    }

    [Fact]
    public void It_carries_a_session_both_ways_without_what_the_script_loses()
    {
        var data = new DataMessage(new ItemVersion(Items["x"], new VersionId(1, 1), Content.Of(1), TimeSpan.Zero, []));
        var session = Open(new ScriptedLoss(new HashSet<string> { "x" }, LosesComplete: false, CutAfter: null));

        Assert.Same(Init, Assert.Single(_sender.ExpectMsg<Deliver>().Messages));
        _fabric.Tell(new Answer(session, 1, [data, new CompleteMessage()]));

        var last = _receiver.ExpectMsg<Deliver>(delivery => delivery.IsLast);
        Assert.Equal(MessageKind.Complete, Assert.Single(last.Messages).Kind);
        Assert.Same(data, Assert.Single(last.Lost));
        Assert.Equal("x", Assert.Single((ImmutableArray<string>)ExpectMsg<Reply>().Answer));
    }

    [Fact]
    public void Across_a_partition_nothing_arrives_and_the_receiver_times_out()
    {
        Carry(_fabric, new SetPartition([[0], [1]]));
        Open(loss: null);

        Assert.Empty(_receiver.ExpectMsg<Deliver>(delivery => delivery.IsLast).Messages);
        ExpectMsg<Reply>(reply => reply.To is Transfer);
        Assert.Equal(1, Ask(_fabric, new GetTraffic()).Metrics["lost-messages"]);
        Assert.False(_sender.HasMessages);
    }

    private Session Open(ScriptedLoss loss)
    {
        _fabric.Tell(new Transfer([(0, 1)], TwoWay: false, Exposure.AllFaults) { Loss = loss }, TestActor);
        var session = _receiver.ExpectMsg<Pull>().Session;
        _fabric.Tell(new Answer(session, 0, [Init]));
        return session;
    }
}
