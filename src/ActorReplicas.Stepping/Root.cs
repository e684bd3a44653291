using Akka.Actor;
using Akka.Actor.Internal;

namespace ActorReplicas.Stepping;

/// <summary>
/// The parent of a simulation's actors. It lives under /temp and not under the user guardian, because the guardian starts its
/// children on another thread, and would wait at shutdown for a simulation that nobody is stepping.
/// </summary>
internal sealed class Root
{
    private readonly IActorRefProvider _provider;
    private readonly IInternalActorRef _self;

    public Root(ExtendedActorSystem system, SteppingDispatcher dispatcher)
    {
        _provider = system.Provider;
        var path = _provider.TempPath();
        var props = Factory.Props(() => new Supervisor(dispatcher));
        _self = _provider.ActorOf((ActorSystemImpl)system, props, ActorRefs.Nobody, path, false, null, false, async: false);
        _provider.RegisterTempActor(_self, path);
        _self.Start();
        dispatcher.RunMailboxes();
    }

    public IActorRef ActorOf(Props props, string name) =>
        ((IActorContext)((ActorRefWithCell)_self).Underlying).ActorOf(props, name);

    public void Stop()
    {
        _self.Stop();
        _provider.UnregisterTempActor(_self.Path);
    }

    private sealed class Supervisor(SteppingDispatcher dispatcher) : UntypedActor
    {
        protected override void OnReceive(object message) => Unhandled(message);

        // A guardian would restart the actor and log. In a test, a failure that nobody supervises should be loud.
        protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(
            maxNrOfRetries: -1,
            withinTimeMilliseconds: -1,
            Decider.From(failure =>
            {
                var cause = failure is ActorInitializationException { InnerException: { } inner } ? inner : failure;
                dispatcher.Fail($"Actor {Delivery.NameOf(Sender)} failed: {cause.Message}", cause);
                return Directive.Stop;
            }),
            loggingEnabled: false);
    }
}
