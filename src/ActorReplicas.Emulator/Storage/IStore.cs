using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage;

/// <summary>
/// One row of durable state. The owner is a replica, the observer or the run. A null value erases it.
/// </summary>
internal readonly record struct Row(string Owner, string Key, StoredValue? Value)
{
    public const string Run = "run";
    public const string Observer = "observer";

    public string? Json => Value?.Text;

    public int Size => Owner.Length + Key.Length + (Json?.Length ?? 0);

    public static string Replica(string name) => "replica/" + name;

    public static Row Of(string owner, string key, JToken? value) => new(owner, key,
        value is null ? null : new StoredText(JsonValues.Compact(value)));

    /// <summary>The row with its JSON worked out, once and for all.</summary>
    public Row AsText() => Value is null or StoredText ? this : this with { Value = new StoredText(Value.Text) };

    public static IReadOnlyDictionary<string, JToken> Parse(IReadOnlyDictionary<string, string> rows) =>
        new SortedDictionary<string, JToken>(
            rows.ToDictionary(row => row.Key, row => JsonValues.Parse(row.Value)), StringComparer.Ordinal);

    public static ulong Fingerprint(IReadOnlyDictionary<string, StoredValue> rows) =>
        rows.Aggregate(0UL, (sum, row) => sum + StableHash.Mix(StableHash.Mix(0, row.Key), row.Value.Text));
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

    /// <summary>The same as values, which a store in memory can give without working out their JSON.</summary>
    IReadOnlyDictionary<string, StoredValue> ReadValues(string owner) =>
        Read(owner).ToDictionary(row => row.Key, StoredValue (row) => new StoredText(row.Value));

    void Append(IReadOnlyList<Row> rows);
}
