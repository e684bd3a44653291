using System.Collections.Immutable;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Messages;

/// <summary>One one-way exchange, in which <paramref name="Receiver"/> pulls from <paramref name="Sender"/>.</summary>
/// <param name="Id">From 1, in the order of opening.</param>
/// <param name="Receiver">The replica that opens it.</param>
/// <param name="Sender">Its partner.</param>
/// <param name="Following">How many sessions of the same <see cref="Transfer"/> come after it.</param>
internal sealed record Session(int Id, int Receiver, int Sender, int Following = 0)
{
    public int OtherEnd(int end) => end == Receiver ? Sender : Receiver;
}

/// <summary>Every open session has an id from <paramref name="Oldest"/> to <paramref name="Newest"/>.</summary>
internal readonly record struct SessionRange(int Oldest, int Newest);

/// <summary>Fabric to receiver: open the session. It gets an <see cref="Answer"/>.</summary>
internal sealed record Pull(Session Session, ItemKey? NewestItem = null);

/// <summary>
/// Fabric to replica: these messages have arrived together. All but a session's last get an <see cref="Answer"/>.
/// </summary>
internal sealed record Deliver(Session Session, ImmutableArray<SyncMessage> Messages)
{
    public bool IsLast { get; init; }

    /// <summary>See <see cref="ItemsNamed"/>.</summary>
    public ItemKey? NewestItem { get; init; }

    /// <summary>What opened the session. Like <see cref="Lost"/> it is for the observer, and no protocol sees it.</summary>
    public InitMessage? Init { get; init; }

    /// <summary>With the last delivery, the first fault that struck the session, if any did.</summary>
    public string? Fault { get; init; }

    /// <summary>With the last delivery, the data that the session lost.</summary>
    public ImmutableArray<SyncMessage> Lost { get; init; } = [];
}

/// <summary>
/// Replica to fabric: what it sends in a session, even if that is nothing. So the fabric knows when a session can go no further.
/// </summary>
internal sealed record Answer(Session Session, int From, ImmutableArray<SyncMessage> Messages)
{
    /// <summary>Whether the receiver says that it has all it came for, in a protocol without <c>complete</c>.</summary>
    public bool IsDone { get; init; }
}

/// <summary>Fabric to itself, after the latency: messages on their way. One that is held has a single message.</summary>
internal sealed record Flight(long Id, Session Session, int To, ImmutableArray<SyncMessage> Messages, TimeSpan SentAt)
{
    public int From => Session.OtherEnd(To);
}

/// <summary>Fabric to itself: the receiver has waited long enough.</summary>
internal sealed record TimeOut(Session Session);
