using ActorReplicas.Emulator.Network;
using ActorReplicas.Protocols;
using Akka.Actor;

namespace ActorReplicas.Emulator.Actors;

/// <summary>To a replica: carry out a local command. <paramref name="Clock"/> is the time by that replica's own clock.</summary>
internal sealed record Execute(Command Command, TimeSpan Clock);

/// <summary>Replica to fabric: what it sends in answer to an opening or an arrival, even if that is nothing.</summary>
internal sealed record Outgoing(Session Session, int From, SyncMessage[] Messages);

/// <summary>Fabric to replica: messages that arrive together. After the last ones of a session no answer is due.</summary>
internal sealed record Incoming(Session Session, SyncMessage[] Messages, bool IsLast);

/// <summary>To the fabric: the actor of a replica that has started, or null for one that has stopped.</summary>
internal sealed record Attach(int Replica, IActorRef? Actor);

/// <summary>A message of the driver's that comes back to it when done, and resumes whatever awaited it.</summary>
internal abstract class Errand
{
    public abstract void Resume();
}

internal class Signal : Errand
{
    private readonly TaskCompletionSource _done = new();

    public Task Task => _done.Task;

    public sealed override void Resume() => _done.SetResult();
}

/// <summary>A question that an actor answers from its own state, in its own turn.</summary>
internal abstract class Query<TState> : Errand
{
    public abstract void Answer(TState state);
}

internal sealed class Query<TState, TResult>(Func<TState, TResult> question) : Query<TState>
{
    private readonly TaskCompletionSource<TResult> _done = new();
    private TResult? _answer;

    public Task<TResult> Task => _done.Task;

    public override void Answer(TState state) => _answer = question(state);

    public override void Resume() => _done.SetResult(_answer!);
}
