using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Network;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Replicas;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;
using Akka.Actor;

namespace ActorReplicas.Emulator.Tests.Actors;

/// <summary>An ordinary actor system, with Akka's own dispatcher and scheduler, and the settings of one run.</summary>
public abstract class ActorTestKit : Akka.TestKit.Xunit2.TestKit
{
    // It bounds a wait that ends as soon as the message comes, so it can be generous.
    protected ActorTestKit()
        : base("akka.test.single-expect-default = 60s")
    {
    }

    private protected RunSettings Run { get; private set; }

    private protected ReplicaKind Kind { get; private set; }

    private protected ItemCatalog Items { get; } = new();

    private protected void Given(string text)
    {
        var scenario = Emulate.File(text).First;
        Run = new RunSettings(1, scenario.Roster, scenario.Topology, scenario.Network, scenario.Faults);
        Kind = scenario.Kind.PreparedFor(scenario, Run);
    }

    private protected IActorRef StartObserver() => Sys.ActorOf(Factory.Props(() => new ObserverActor(Kind, Run)));

    private protected IActorRef StartFabric(IActorRef observer) =>
        Sys.ActorOf(Factory.Props(() => new FabricActor(Run, observer)));

    private protected IActorRef StartReplica(
        int replica, IActorRef fabric, IActorRef observer, IReadOnlyDictionary<string, StoredValue> rows = null)
    {
        var start = new ReplicaStart(replica, new SiteNames(Run.Roster, []), rows) { NewestItem = Items.Newest };
        return Sys.ActorOf(Factory.Props(() => new ReplicaActor(Kind, start, fabric, observer)));
    }

    private protected Execute Put(string key, int value) =>
        new(new Update(Items[key], Content.Of(value)), TimeSpan.Zero, Items.Newest);

    private protected T Ask<T>(IActorRef actor, Request<T> request) => (T)Carry(actor, request).Answer;

    private protected Reply Carry(IActorRef actor, Request request)
    {
        actor.Tell(request, TestActor);
        return ExpectMsg<Reply>(reply => ReferenceEquals(reply.To, request));
    }

    private protected static Execute Insert(int number) =>
        new(new Submit(new WriteBody([new Statement("INSERT INTO t VALUES (?)", number)])), TimeSpan.FromSeconds(number));
}
