using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage;

/// <summary>
/// One row of durable state. The owner is a replica, the observer or the run. The value is JSON as text, which unlike a token
/// cannot change after it is sent; null erases the row.
/// </summary>
internal readonly record struct Row(string Owner, string Key, string? Json)
{
    public const string Run = "run";
    public const string Observer = "observer";

    public int Size => Owner.Length + Key.Length + (Json?.Length ?? 0);

    public static string Replica(string name) => "replica/" + name;

    public static Row Of(string owner, string key, JToken? value) => new(owner, key, value is null ? null : JsonValues.Compact(value));

    public static IReadOnlyDictionary<string, JToken> Parse(IReadOnlyDictionary<string, string> rows) =>
        new SortedDictionary<string, JToken>(
            rows.ToDictionary(row => row.Key, row => JsonValues.Parse(row.Value)), StringComparer.Ordinal);

    public static ulong MixInto(ulong hash, KeyValuePair<string, string> row) =>
        StableHash.Mix(StableHash.Mix(hash, row.Key), row.Value);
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
    IReadOnlyDictionary<string, string> Read(string owner);

    void Append(IReadOnlyList<Row> rows);
}
