using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>Collects what follows from one input: messages to send, rows to store and facts to observe.</summary>
public interface IEffects
{
    /// <summary>False when nothing in this run can read stored rows back, so that a replica may skip building them.</summary>
    bool IsStoring { get; }

    /// <summary>Sends a message to the other end of the session that the input belongs to.</summary>
    void Send(SyncMessage message);

    /// <summary>
    /// Writes a row of the replica's durable state, or erases it when <paramref name="value"/> is null.
    /// The rows of one input, or one batch of messages, are stored atomically and before anything is sent.
    /// </summary>
    void Store(string key, JToken? value);

    /// <summary>Tells the observer a fact.</summary>
    void Observe(Fact fact);

    /// <summary>Marks a rarely taken path, so that a stress test can show that it was reached.</summary>
    void Reached(string path);

    /// <summary>A hint that so many messages are about to be sent.</summary>
    internal void ExpectToSend(int messages)
    {
    }
}
