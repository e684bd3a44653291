using ActorReplicas.Emulator.Messages;
using ActorReplicas.Kinds.Items;
using ActorReplicas.Protocols;
using Akka.Actor;
using Akka.TestKit;

namespace ActorReplicas.Emulator.Tests.Actors;

public sealed class ReplicaActorTests : ActorTestKit
{
    private readonly TestProbe _fabric;
    private readonly TestProbe _observer;

    public ReplicaActorTests()
    {
        Given("replicas = [a, b]");
        _fabric = CreateTestProbe();
        _observer = CreateTestProbe();
    }

    [Fact]
    public void It_opens_a_session_with_its_knowledge_and_answers_an_init_with_what_is_missing()
    {
        var session = new Session(1, Receiver: 1, Sender: 0);
        var sender = StartReplica(0, _fabric, _observer);
        sender.Tell(Put("x", 7));
        StartReplica(1, _fabric, _observer).Tell(new Pull(session));

        var init = _fabric.ExpectMsg<Answer>(answer => answer.From == 1).Messages;
        sender.Tell(new Deliver(session, init));

        Assert.Equal([MessageKind.Init], init.Select(message => message.Kind));
        var answered = _fabric.ExpectMsg<Answer>(answer => answer.From == 0).Messages;
        Assert.Equal([(MessageKind.Data, "x"), (MessageKind.Complete, null)], answered.Select(sent => (sent.Kind, sent.Subject)));
    }

    [Fact]
    public void It_reports_what_it_holds_and_stores_and_a_new_actor_recovers_from_those_rows()
    {
        StartReplica(0, _fabric, _observer, new Dictionary<string, StoredValue>()).Tell(Put("x", 7));

        var report = _observer.ExpectMsg<Report>();
        var restarted = StartReplica(0, _fabric, _observer, report.Rows.ToDictionary(row => row.Key, row => row.Value));

        var reading = Assert.Single(Assert.IsType<ItemsRead>(Assert.Single(report.Facts)).Readings);
        Assert.Equal("7", Assert.Single(reading.Held).Content.ToString());
        Assert.Equal(reading.Held[0].Id, Assert.Single(Ask(restarted, new GetItem(Items["x"])).Versions).Id);
    }

    [Fact]
    public void A_protocol_that_throws_is_reported_and_its_session_still_gets_an_answer()
    {
        StartReplica(0, _fabric, _observer).Tell(new Deliver(new Session(1, 1, 0), [new CompleteMessage()]));

        Assert.StartsWith("InvalidCastException", _observer.ExpectMsg<Report>().Failure);
        Assert.Empty(_fabric.ExpectMsg<Answer>().Messages);
    }
}
