using ActorReplicas.Emulator.Actors;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Network;

/// <summary>
/// One one-way session. Only the fabric changes it; to the replicas it is a handle. Sent to its receiver, it asks that to pull.
/// </summary>
internal sealed class Session(int id, int receiver, int sender, Transfer transfer)
{
    public int Id { get; } = id;

    public int Receiver { get; } = receiver;

    public int Sender { get; } = sender;

    public Transfer Transfer { get; } = transfer;

    public InitMessage? Init { get; set; }

    /// <summary>The parcel that an answer came in, until it is sent out again.</summary>
    public Parcel? Spare { get; set; }

    /// <summary>Its place among the open sessions.</summary>
    public int Slot { get; set; }

    public List<DataMessage>? LostData { get; set; }

    /// <summary>Flights under way, held messages and answers due. At zero nothing more can happen in the session.</summary>
    public int Outstanding { get; set; }

    public bool CompleteArrived { get; set; }

    /// <summary>Why every message is lost, those under way included, if they are.</summary>
    public string? Cut { get; set; }

    /// <summary>Whether all that is sent from now on is lost. What was sent before still arrives.</summary>
    public bool IsTerminated { get; set; }

    /// <summary>Chosen to be cut, at a message that can be drawn only once the answer's length is known.</summary>
    public bool IsDoomed { get; set; }

    public int DataSent { get; set; }

    public int Turns { get; set; }

    public int OtherEnd(int end) => end == Receiver ? Sender : Receiver;
}

/// <summary>Messages of one session that travel together.</summary>
internal sealed record Flight(Session Session, int To, SyncMessage[] Messages, TimeSpan SentAt)
{
    public int From => Session.OtherEnd(To);
}

/// <summary>Which of the random faults a session is subject to. Partitions, blocks and stopped replicas apply to all.</summary>
internal enum Exposure
{
    AllFaults,

    /// <summary>A round has already drawn who is available.</summary>
    MessageFaults,

    /// <summary>Settling, and sessions whose messages a script moves by hand.</summary>
    None,
}

/// <summary>Driver to fabric: run these sessions, one after the other.</summary>
/// <param name="pairs">In each the first replica pulls from the second.</param>
/// <param name="twoWay">Whether the second then pulls from the first, which makes it a sync.</param>
/// <param name="exposure">The faults that apply.</param>
internal sealed class Transfer(IReadOnlyList<(int First, int Second)> pairs, bool twoWay, Exposure exposure) : Signal
{
    private int _sessions;

    public Exposure Exposure { get; } = exposure;

    public bool TwoWay { get; } = twoWay;

    public ScriptedLoss? Loss { get; init; }

    /// <summary>The subjects that <see cref="Loss"/> names and that were sent.</summary>
    public List<string>? SubjectsLost { get; set; }

    /// <summary>Whether its messages wait at their destination until delivered by hand.</summary>
    public bool IsHeld { get; init; }

    /// <summary>Whether availability was drawn against the pair now syncing.</summary>
    public bool PairIsUnavailable { get; set; }

    public int SessionsLeft => (pairs.Count * (TwoWay ? 2 : 1)) - _sessions;

    public bool TryNext(out int receiver, out int sender, out bool beginsPair)
    {
        var (pair, back) = Math.DivRem(_sessions++, TwoWay ? 2 : 1);
        beginsPair = back == 0;
        var (first, second) = pair < pairs.Count ? pairs[pair] : default;
        (receiver, sender) = beginsPair ? (first, second) : (second, first);
        return pair < pairs.Count;
    }
}

/// <summary>The losses that a script asks of one pull.</summary>
internal sealed record ScriptedLoss(IReadOnlySet<string> Subjects, bool LosesComplete, int? CutAfter);
