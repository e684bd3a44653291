using System.Collections.Immutable;
using System.Runtime.InteropServices;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Storage;

/// <summary>Rows as they were given: what crashed replicas recover from when no database is named.</summary>
internal sealed class ValueStore : IStore
{
    private readonly Dictionary<string, Dictionary<string, StoredValue>> _owners = [];

    public bool OutlivesRun => false;

    public IReadOnlyDictionary<string, string> Read(string owner) =>
        Of(owner).ToImmutableSortedDictionary(row => row.Key, row => row.Value.Text, StringComparer.Ordinal);

    public IReadOnlyDictionary<string, StoredValue> ReadValues(string owner) => new Dictionary<string, StoredValue>(Of(owner));

    public void Append(IReadOnlyList<Row> rows)
    {
        foreach (var (owner, key, value) in rows)
        {
            if (value is null)
                Of(owner).Remove(key);
            else
                Of(owner)[key] = value;
        }
    }

    private Dictionary<string, StoredValue> Of(string owner) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_owners, owner, out _) ??= [];
}
