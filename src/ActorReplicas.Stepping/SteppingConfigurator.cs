using Akka.Configuration;
using Akka.Dispatch;

namespace ActorReplicas.Stepping;

/// <summary>
/// Stands in for the default dispatcher. Akka asks it each time an actor is made, so an actor made during a step joins that
/// simulation without being told to, and no simulation leaves a dispatcher registered behind it.
/// </summary>
internal sealed class SteppingConfigurator(Config config, IDispatcherPrerequisites prerequisites)
    : MessageDispatcherConfigurator(config, prerequisites)
{
    private readonly DispatcherConfigurator _threadPool = new(config, prerequisites);

    // Other dispatchers inherit this type from the default one, and must stay real.
    private readonly bool _isDefault = config.GetString("id") == Dispatchers.DefaultDispatcherId;

    public override MessageDispatcher Dispatcher() =>
        _isDefault && Stepper.Current is { } stepper ? stepper.Dispatcher.ForNewActor() : _threadPool.Dispatcher();
}
