using Akka.Actor;

namespace ActorReplicas.Emulator.Runs;

/// <summary>Lets code that is no actor receive messages. They are handled at once, on the thread that steps the run.</summary>
internal sealed class CallbackRef(Action<object> receive) : MinimalActorRef
{
    private static readonly ActorPath Outside = new RootActorPath(Address.AllSystems) / "outside";

    public override ActorPath Path => Outside;

    public override IActorRefProvider Provider => throw new NotSupportedException("A callback belongs to no actor system.");

    protected override void TellInternal(object message, IActorRef sender) => receive(message);
}
