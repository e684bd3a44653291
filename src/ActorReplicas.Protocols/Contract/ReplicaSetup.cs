using System.Collections.ObjectModel;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>What a replica starts from.</summary>
/// <param name="site">Its identity.</param>
/// <param name="items">The item keys of the run.</param>
public sealed class ReplicaSetup(int site, ItemCatalog items)
{
    /// <summary>Its identity, from 0 in the order of the scenario's replicas. A restore may give it a new one.</summary>
    public int Site { get; } = site;

    /// <summary>Turns stored item names back into keys.</summary>
    public ItemCatalog Items { get; } = items;

    /// <summary>How this replica treats conflicts.</summary>
    public ConflictPolicy Conflicts { get; init; } = new(Resolver: null, AbsorbsIdentical: false);

    /// <summary>The rows that it stored before a crash, a backup or the end of an earlier run. Empty for a new replica.</summary>
    public IReadOnlyDictionary<string, JToken> Stored
    {
        get => field ??= new SortedDictionary<string, JToken>(
            Values.ToDictionary(row => row.Key, row => row.Value.ToJson()), StringComparer.Ordinal);
        init
        {
            field = value;
            Values = value.ToDictionary(row => row.Key, StoredValue (row) => new StoredText(JsonValues.Compact(row.Value)));
        }
    }

    /// <summary>The same rows as they were stored, in no order.</summary>
    internal IReadOnlyDictionary<string, StoredValue> Values { get; init; } = ReadOnlyDictionary<string, StoredValue>.Empty;

    /// <summary>
    /// The stored rows whose keys begin with <paramref name="prefix"/>, by the rest of the key, in ordinal order.
    /// </summary>
    public IEnumerable<(string Name, JToken Value)> StoredUnder(string prefix) => Stored
        .Where(row => row.Key.StartsWith(prefix, StringComparison.Ordinal))
        .OrderBy(row => row.Key, StringComparer.Ordinal)
        .Select(row => (row.Key[prefix.Length..], row.Value));
}
