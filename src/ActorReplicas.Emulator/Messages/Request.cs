namespace ActorReplicas.Emulator.Messages;

/// <summary>A message that gets one <see cref="Reply"/>, at its sender, once it has been carried out.</summary>
internal abstract record Request;

/// <summary>A request whose reply has an answer.</summary>
internal abstract record Request<TAnswer> : Request
{
    public Reply Answered(TAnswer answer) => new(this, answer);
}

internal sealed record Reply(Request To, object? Answer = null);
