using ActorReplicas.Emulator.Network;
using ActorReplicas.Protocols;
using Akka.Actor;

namespace ActorReplicas.Emulator.Actors;

/// <summary>To a replica: carry out a local command. <paramref name="Clock"/> is the time by that replica's own clock.</summary>
internal sealed record Execute(Command Command, TimeSpan Clock);

/// <summary>
/// Messages of a session that travel together: to a replica as they arrive, and back to the fabric as its answer, even if that is
/// nothing. A parcel belongs to whoever has it, so one usually serves a whole session.
/// </summary>
internal sealed class Parcel(Session session)
{
    public Session Session { get; } = session;

    /// <summary>The end of the session that gets it or answers with it.</summary>
    public int Replica { get; set; }

    public SyncMessage[] Messages { get; set; } = [];

    /// <summary>Whether these are the last messages of the session, so that no answer is due.</summary>
    public bool IsLast { get; set; }
}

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
