using Akka.Actor;
using Akka.Actor.Internal;

namespace ActorReplicas.Stepping;

/// <summary>
/// The parent of a simulation's actors. It is no child of Akka's guardians, because they start their children on another thread,
/// and would wait at shutdown for a simulation that nobody is stepping.
/// </summary>
internal sealed class Root
{
    private readonly IActorRefProvider _provider;
    private readonly bool _isTemporary;

    /// <param name="system">The actor system.</param>
    /// <param name="dispatcher">The simulation's dispatcher.</param>
    /// <param name="guardian">The guardian whose path it takes, which needs a rewritten Akka. Null puts it under /temp.</param>
    public Root(ExtendedActorSystem system, SteppingDispatcher dispatcher, string? guardian)
    {
        _provider = system.Provider;
        _isTemporary = guardian is null;
        var path = _isTemporary ? _provider.TempPath() : _provider.RootPath / guardian;
        var props = Factory.Props(() => new Supervisor(dispatcher));
        Self = (LocalActorRef)_provider.ActorOf(
            (ActorSystemImpl)system, props, ActorRefs.Nobody, path, false, null, false, async: false);
        if (_isTemporary)
            _provider.RegisterTempActor(Self, path);
        Self.Start();
    }

    public LocalActorRef Self { get; }

    public IActorRef ActorOf(Props props, string? name) => Self.Cell.ActorOf(props, name);

    public void Stop()
    {
        Self.Stop();
        if (_isTemporary)
            _provider.UnregisterTempActor(Self.Path);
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
