using Akka.Actor;

namespace ActorReplicas.Stepping;

/// <summary>A line of the transcript.</summary>
/// <param name="Delivery">The message.</param>
/// <param name="Source">The actor that really sent it, or that set its timer or started its task.</param>
/// <param name="Fault">What happened to it, if this is not its delivery.</param>
internal readonly record struct TranscriptLine(Delivery Delivery, IActorRef? Source, string? Fault = null)
{
    /// <summary>Whether it is traffic of Akka's system actors, such as a journal, which would drown the application's.</summary>
    public bool IsPlumbing => Fault is null
        && (Delivery.Recipient.Path.Elements is ["system", ..]
            || Delivery.Message.GetType().Namespace?.StartsWith("Akka.Persistence", StringComparison.Ordinal) == true);

    public override string ToString() => Fault is null ? $"{Delivery}" : $"{Delivery} ({Fault})";
}
