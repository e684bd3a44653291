using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Engines;

/// <summary>
/// A replica whose values can stand for more bytes than they have. Only the built-in engine is one: others' messages are opaque,
/// and count as what they really are.
/// </summary>
internal interface ISizedReplica : IEngineReplica
{
    long StoredBytes { get; }

    void Put(string key, JToken value, long? size);

    /// <summary>The bytes of the values in one of its messages.</summary>
    long ValueBytes(JToken body);
}
