using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage.Sql;

/// <summary>The rows that a sequence of events leaves.</summary>
internal sealed class RowTable
{
    private readonly Dictionary<string, Dictionary<string, StoredRow>> _owners = [];

    /// <summary>The characters of JSON in all rows.</summary>
    public long Size { get; private set; }

    public IEnumerable<StoredRow> All => _owners.Values.SelectMany(owned => owned.Values);

    public void Apply(IEnumerable<StoredRow> rows)
    {
        foreach (var row in rows)
        {
            if (!_owners.TryGetValue(row.Owner, out var owned))
                _owners[row.Owner] = owned = [];
            if (owned.Remove(row.Key, out var old))
                Size -= old.Json.Length;
            if (!row.Erases)
                Size += (owned[row.Key] = row).Json.Length;
        }
    }

    public IReadOnlyDictionary<string, JToken> Read(string owner) => new SortedDictionary<string, JToken>(
        (_owners.GetValueOrDefault(owner) ?? [])
            .ToDictionary(row => row.Key, row => row.Value.ReadValue()), StringComparer.Ordinal);
}
