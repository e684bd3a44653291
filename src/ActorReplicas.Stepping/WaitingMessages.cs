using Akka.Actor;

namespace ActorReplicas.Stepping;

/// <param name="Source">
/// Stands for the actor that really sent it, whatever sender the envelope names. Null for timers and tests.
/// </param>
/// <param name="Recipient">Where it goes.</param>
/// <param name="Envelope">The message and its declared sender.</param>
internal readonly record struct WaitingMessage(object? Source, ActorCell Recipient, Envelope Envelope);

/// <summary>The messages sent and not yet delivered, and the choice of the next.</summary>
internal sealed class WaitingMessages(SeededRandom? interleaving)
{
    private readonly Queue<WaitingMessage> _inOrder = new();
    private readonly List<Queue<WaitingMessage>> _channels = [];
    private readonly Dictionary<(object?, ActorCell), Queue<WaitingMessage>> _channelOf = [];

    public void Add(in WaitingMessage message)
    {
        var channel = _inOrder;
        if (interleaving is not null && !_channelOf.TryGetValue((message.Source, message.Recipient), out channel))
            _channels.Add(_channelOf[(message.Source, message.Recipient)] = channel = new());
        channel.Enqueue(message);
    }

    public bool TryTake(out WaitingMessage message)
    {
        if (interleaving is null || _channels.Count == 0)
            return _inOrder.TryDequeue(out message);

        // Akka promises order only from one sender to one recipient, so any channel may go next.
        var index = interleaving.Below(_channels.Count);
        message = _channels[index].Dequeue();
        if (_channels[index].Count == 0)
        {
            _channelOf.Remove((message.Source, message.Recipient));
            _channels[index] = _channels[^1];
            _channels.RemoveAt(_channels.Count - 1);
        }

        return true;
    }
}
