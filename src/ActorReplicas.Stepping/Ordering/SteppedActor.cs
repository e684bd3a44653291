using Akka.Actor;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;
using Akka.Routing;

namespace ActorReplicas.Stepping.Ordering;

/// <summary>What a simulation knows of one actor.</summary>
internal sealed class SteppedActor
{
    private readonly IMessageQueue _queue;
    private Queue<Letter>? _arrived;

    public SteppedActor(ActorCell cell, long birth)
    {
        Cell = cell;
        Birth = birth;
        Mailbox = cell.Mailbox!;
        _queue = Mailbox.MessageQueue;
        QueuesAtOnce = !IsFirstInFirstOut(_queue) || IsMeasuredByRouter(cell);
        KeepsCausalOrder = cell.Props.Type.Namespace?.Split('.') is ["Akka", "Streams" or "Persistence", ..];
    }

    public ActorCell Cell { get; }

    public Mailbox Mailbox { get; }

    public long Birth { get; }

    /// <summary>Whether a message goes into its mailbox as it is sent, because the backlog decides what happens.</summary>
    public bool QueuesAtOnce { get; }

    /// <summary>Streams and journals never leave the process, and rely on its order.</summary>
    public bool KeepsCausalOrder { get; }

    /// <summary>How many messages are on their way to it.</summary>
    public int Letters { get; set; }

    public bool HasTurnWaiting { get; set; }

    public bool IsCrashed { get; set; }

    public PendingSystemMessages Pending { get; set; }

    /// <summary>False while it awaits in a handler, waits for its supervisor, or has stopped.</summary>
    public bool IsReady => AkkaInternals.ShouldProcessMessage(Mailbox);

    public bool HasBacklog => _arrived?.Count > 0 || _queue.HasMessages;

    public void Keep(Letter letter)
    {
        if (QueuesAtOnce)
            _queue.Enqueue(Cell.Self, letter.Envelope);
        else
            (_arrived ??= new()).Enqueue(letter);
    }

    /// <summary>The real mailbox goes first, since that is where a stash puts messages back.</summary>
    public Letter? TakeFromBacklog()
    {
        if (_queue.TryDequeue(out var envelope))
        {
            // The real source is lost by now, and the sender is the best guess.
            var isSimulated = envelope.Sender is IAskRef || MailboxDispatcher.Of(envelope.Sender) is not null;
            return new Letter(isSimulated ? envelope.Sender : null, Cell.Self, this, envelope);
        }

        return _arrived?.Count > 0 ? _arrived.Dequeue() : null;
    }

    // A full mailbox with a push timeout makes the sender wait. Waiting in a lane does the same without blocking the thread.
    private static bool IsFirstInFirstOut(IMessageQueue queue) => queue
        is UnboundedMessageQueue
        or UnboundedDequeMessageQueue
        or BoundedMessageQueue { PushTimeOut.Ticks: not 0 }
        or BoundedDequeMessageQueue { PushTimeOut.Ticks: not 0 };

    private static bool IsMeasuredByRouter(ActorCell cell) =>
        (cell.Parent as ActorRefWithCell)?.Underlying.Props.RouterConfig is SmallestMailboxPool or Pool { Resizer: not null };
}
