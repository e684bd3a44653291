using System.Collections.Immutable;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;
using Akka.Actor;

namespace ActorReplicas.Emulator.Network;

/// <summary>The fabric's own record of a session that may still deliver something.</summary>
internal sealed class OpenSession(Session session, TransferProgress progress)
{
    public Session Session { get; } = session;

    public TransferProgress Progress { get; } = progress;

    public Transfer Transfer => Progress.Transfer;

    public LinkSettings Link { get; init; } = LinkSettings.Usual;

    /// <summary>Null if its messages take no time to send.</summary>
    public double? BitsPerSecond { get; init; }

    public InitMessage? Init { get; set; }

    public List<SyncMessage>? LostData { get; set; }

    /// <summary>Flights under way, held messages and answers due. At zero nothing more can happen in the session.</summary>
    public int Outstanding { get; set; } = 1;

    public bool CompleteArrived { get; set; }

    /// <summary>See <see cref="Answer.IsDone"/>. Unlike <c>complete</c>, it may be followed by more messages.</summary>
    public bool IsDone { get; set; }

    /// <summary>The first fault that struck it.</summary>
    public string? Fault { get; set; }

    /// <summary>Why every message is lost, those under way included, if they are.</summary>
    public string? Cut { get; set; }

    /// <summary>Whether all that is sent from now on is lost. What was sent before still arrives.</summary>
    public bool IsTerminated { get; set; }

    /// <summary>Chosen to be cut, at a message that can be drawn only once the answer's length is known.</summary>
    public bool IsDoomed { get; set; }

    public int DataSent { get; set; }

    public int Turns { get; set; }
}

/// <summary>How far the fabric has come with a transfer, and who waits for its end.</summary>
internal sealed class TransferProgress(Transfer transfer, IActorRef asker)
{
    private readonly int _sessionsPerPair = transfer.TwoWay ? 2 : 1;
    private int _begun;

    public Transfer Transfer { get; } = transfer;

    public ImmutableArray<string> SubjectsLost { get; set; } = [];

    /// <summary>Whether availability was drawn against the pair now syncing.</summary>
    public bool PairIsUnavailable { get; set; }

    public int SessionsLeft => (Transfer.Pairs.Length * _sessionsPerPair) - _begun;

    public bool IsBetweenPairs => _begun % _sessionsPerPair == 0;

    public (int Receiver, int Sender) Next()
    {
        var isBack = !IsBetweenPairs;
        var (first, second) = Transfer.Pairs[_begun++ / _sessionsPerPair];
        return isBack ? (second, first) : (first, second);
    }

    public void End() => asker.Tell(Transfer.Answered(SubjectsLost), ActorRefs.NoSender);
}
