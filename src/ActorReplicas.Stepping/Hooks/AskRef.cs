using Akka.Actor;

namespace ActorReplicas.Stepping.Hooks;

/// <summary>The sender that an ask shows its recipient.</summary>
internal interface IAskRef
{
    /// <summary>Null if the test asked.</summary>
    IActorRef? Asker { get; }

    void Complete(Envelope reply);
}

/// <summary>Makes the reply to an ask a message like any other, which waits for a step and can suffer faults.</summary>
internal sealed class AskRef<T>(TaskCompletionSource<T> result, IActorRefProvider provider, MailboxDispatcher dispatcher)
    : FutureActorRef<T>(result, provider.TempPath(), provider), IAskRef
{
    public IActorRef? Asker { get; } = dispatcher.Running;

    public void Complete(Envelope reply) => base.TellInternal(reply.Message, reply.Sender);

    protected override void TellInternal(object message, IActorRef sender)
    {
        if (Stepper.Current != dispatcher.Stepper && !dispatcher.Stepper.IsCalledByTest)
            dispatcher.Fail($"An ask of {Delivery.NameOf(Asker)} escaped to the thread pool: {message} came from there.");
        dispatcher.OnSteppingThread(() => dispatcher.Send(new Letter(dispatcher.Running, this, null, new(message, sender))));
    }
}
