using Akka.Actor;

namespace ActorReplicas.Stepping.Ordering;

/// <summary>Something that a later step can do.</summary>
/// <param name="source">The actor that caused it, whatever sender an envelope names. Null for the test.</param>
internal abstract class Waiting(IActorRef? source)
{
    public IActorRef? Source => source;

    /// <summary>Its place among all that has ever waited in the simulation.</summary>
    public long Order { get; set; }

    /// <summary>The one behind it in its lane.</summary>
    public Waiting? Next { get; set; }
}

/// <summary>A message on its way to an actor, or to an ask if <paramref name="actor"/> is null.</summary>
internal sealed class Letter(IActorRef? source, IActorRef recipient, SteppedActor? actor, Envelope envelope) : Waiting(source)
{
    public IActorRef Recipient => recipient;

    public SteppedActor? Actor => actor;

    public Envelope Envelope => envelope;

    public Letter Copy() => new(Source, recipient, actor, envelope);

    public Delivery At(TimeSpan time) => new(time, envelope.Sender, recipient, envelope.Message);
}

/// <summary>A task, a timer that is due, or an actor's turn at its mailbox.</summary>
/// <param name="source">The actor on whose behalf it runs.</param>
/// <param name="run">Returns false if the step should go on, because nothing happened that a test could see.</param>
internal sealed class Job(IActorRef? source, Func<bool> run) : Waiting(source)
{
    public bool IsTask { get; init; }

    public bool Run() => run();
}
