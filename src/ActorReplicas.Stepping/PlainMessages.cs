using Akka.Actor;
using Akka.Actor.Internal;

namespace ActorReplicas.Stepping;

/// <summary>
/// One queue that serves as the mailbox of every actor in a simulation, at about half the cost of passing each message through
/// a thread-safe mailbox as well. It suits only actors that never stash, await in a handler or go on after a failure.
/// </summary>
internal sealed class PlainMessages
{
    private Entry[] _ring = new Entry[16];
    private int _head;
    private int _count;

    public void Add(ActorCell recipient, object message, IActorRef sender)
    {
        if (_count == _ring.Length)
        {
            _ring = [.. _ring.AsSpan(_head), .. _ring.AsSpan(0, _head), .. new Entry[_count]];
            _head = 0;
        }

        ref var entry = ref _ring[(_head + _count++) & (_ring.Length - 1)];
        entry.Recipient = recipient;
        entry.Message = message;
        entry.Sender = sender;
    }

    public bool InvokeNext()
    {
        if (_count == 0)
            return false;
        ref var entry = ref _ring[_head];
        var recipient = entry.Recipient;
        var envelope = new Envelope(entry.Message, entry.Sender);
        entry = default;
        _head = (_head + 1) & (_ring.Length - 1);
        _count = _count - 1;
        if (recipient.IsTerminated)
            return true;

        // As a mailbox does. Invoke catches what the actor throws, and tells its supervisor.
        var outer = InternalCurrentActorCellKeeper.Current;
        InternalCurrentActorCellKeeper.Current = recipient;
        recipient.Invoke(envelope);
        InternalCurrentActorCellKeeper.Current = outer;
        return true;
    }

    private struct Entry
    {
        public ActorCell Recipient;
        public object Message;
        public IActorRef Sender;
    }
}
