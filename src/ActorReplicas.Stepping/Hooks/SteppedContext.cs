using Akka.Actor;

namespace ActorReplicas.Stepping.Hooks;

/// <summary>
/// Resumes one await as a step. Each await has its own, so the runtime never resumes it in the middle of another.
/// </summary>
internal sealed class SteppedContext(MailboxDispatcher dispatcher) : SynchronizationContext
{
    private readonly IActorRef? _owner = dispatcher.Running;

    public override void Post(SendOrPostCallback d, object? state) => dispatcher.PostTask(_owner, () => d(state));
}
