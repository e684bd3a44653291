using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>
/// Someone else's sync engine, judged from outside by what its replicas show. It means the same as an adapter for
/// <c>--engine</c>. It may use no clock and no randomness but those in <see cref="EngineSetup"/>.
/// </summary>
public interface ISyncEngine
{
    /// <summary>The name that scenarios give as <c>protocol</c>.</summary>
    string Name { get; }

    /// <summary>Whether a read shows every concurrent value, and not one winner.</summary>
    bool ShowsSiblings => false;

    /// <summary>Whether a write replaces only what its replica shows, and not all that it has received.</summary>
    bool SupersedesOnlyWhatItShows => false;

    /// <summary>Whether a write never shows before the writes to other keys that came before it.</summary>
    bool IsCausal => false;

    /// <summary>Makes a replica. Runs call this from several threads. A disposable one is disposed when it stops.</summary>
    IEngineReplica Start(EngineSetup setup);
}

/// <summary>What an engine's replica starts from.</summary>
public sealed class EngineSetup
{
    private readonly Func<long> _clock;

    internal EngineSetup(string replica, int site, JToken? stored, JObject options, long seed, Func<long> clock)
    {
        Replica = replica;
        Site = site;
        Stored = stored;
        Options = options;
        Seed = seed;
        _clock = clock;
    }

    /// <summary>Its name.</summary>
    public string Replica { get; }

    /// <summary>Its identity. A restore or a wipe may give it a new one.</summary>
    public int Site { get; }

    /// <summary>What <see cref="IEngineReplica.Save"/> gave, or null for an empty replica.</summary>
    public JToken? Stored { get; }

    /// <summary>The scenario's <c>engine.options</c>.</summary>
    public JObject Options { get; }

    /// <summary>The run's seed.</summary>
    public long Seed { get; }

    /// <summary>The replica's own clock at the moment of asking, in milliseconds since 1970.</summary>
    public long Now => _clock();
}

/// <summary>One replica of an <see cref="ISyncEngine"/>. Each call returns once the engine is idle.</summary>
public interface IEngineReplica
{
    /// <summary>A user writes a value.</summary>
    void Put(string key, JToken value);

    /// <summary>A user deletes a key.</summary>
    void Delete(string key);

    /// <summary>For each key that has any, the values that an application would see now.</summary>
    IReadOnlyDictionary<string, IReadOnlyList<JToken>> Read();

    /// <summary>All that would be on its disk if it crashed now.</summary>
    JToken Save();

    /// <summary>Begins to fetch what the session's peer has.</summary>
    void Pull(IEngineSession session);

    /// <summary>Takes a message, at either end. Messages may be lost, repeated or out of order.</summary>
    void Receive(IEngineSession session, JToken body);

    /// <summary>The session with this id has ended, and none of its messages arrives later.</summary>
    void Close(int session)
    {
    }
}

/// <summary>One end of a session, for the length of one call.</summary>
public interface IEngineSession
{
    /// <summary>The same at both ends.</summary>
    int Id { get; }

    /// <summary>The name of the replica at the other end.</summary>
    string Peer { get; }

    /// <summary>Sends any JSON to the other end, with a short text for diagrams.</summary>
    void Send(JToken body, string? label = null);

    /// <summary>The puller claims that it now has all that the peer had when the session began.</summary>
    void Done();
}
