namespace ActorReplicas.Protocols;

/// <summary>
/// One replica as a pure state machine: an input goes in, and what follows from it comes out through <see cref="IEffects"/>.
/// It has no clock, randomness or thread of its own.
/// </summary>
public interface IReplica
{
    /// <summary>What the replica claims to know now. Later inputs must not change the returned object.</summary>
    IKnowledge Knowledge { get; }

    /// <summary>How many (site, counter) pairs the replica keeps in order to sync.</summary>
    long MetadataSize => 0;

    /// <summary>Carries out a local command at <paramref name="now"/> by the replica's own clock.</summary>
    void Execute(Command command, TimeSpan now, IEffects effects);

    /// <summary>Begins a session as its receiver, usually by sending an <see cref="InitMessage"/>.</summary>
    void Pull(int session, IEffects effects);

    /// <summary>Takes one message of a session, at either end. Messages may be lost, repeated or out of order.</summary>
    void Receive(int session, SyncMessage message, IEffects effects);

    /// <summary>Follows each group of messages that arrived together, for work that is cheaper done once.</summary>
    void EndBatch(IEffects effects)
    {
    }

    /// <summary>Tells the receiver that its session has ended or timed out. None of its messages arrives later.</summary>
    void Close(int session, IEffects effects)
    {
    }
}
