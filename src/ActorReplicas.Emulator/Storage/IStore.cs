using ActorReplicas.Protocols;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage;

/// <summary>One row of durable state; a null value erases it. The owner is a replica, the observer or the run.</summary>
internal readonly record struct Row(string Owner, string Key, JToken? Value)
{
    public const string Run = "run";
    public const string Observer = "observer";

    public static string Replica(string name) => "replica/" + name;

    public static ulong MixInto(ulong hash, KeyValuePair<string, JToken> row) =>
        StableHash.Mix(StableHash.Mix(hash, row.Key), row.Value.ToString(Formatting.None));
}

/// <summary>
/// The durable state of a whole run. It is one sequence of atomic events, appended in causal order, so that any prefix that
/// survives a kill is a state that the run really passed through.
/// </summary>
internal interface IStore
{
    /// <summary>Whether a later run can read it, so that the observer's state belongs in it too.</summary>
    bool OutlivesRun { get; }

    /// <summary>A copy of an owner's rows, with every event appended so far applied.</summary>
    IReadOnlyDictionary<string, JToken> Read(string owner);

    void Append(IReadOnlyList<Row> rows);
}
