using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace ActorReplicas.Emulator.Storage;

/// <summary>The rows that a sequence of events leaves, as the JSON that a database would hold.</summary>
internal sealed class MemoryStore(bool outlivesRun = false) : IStore
{
    private readonly Dictionary<string, Dictionary<string, Row>> _owners = [];

    public bool OutlivesRun { get; } = outlivesRun;

    /// <summary>The characters in all rows.</summary>
    public long Size { get; private set; }

    public IEnumerable<Row> All => _owners.Values.SelectMany(owned => owned.Values);

    public IReadOnlyDictionary<string, string> Read(string owner) => (_owners.GetValueOrDefault(owner) ?? [])
        .ToImmutableSortedDictionary(row => row.Key, row => row.Value.Json!, StringComparer.Ordinal);

    public void Append(IReadOnlyList<Row> rows)
    {
        foreach (var row in rows.Select(row => row.AsText()))
        {
            var owned = CollectionsMarshal.GetValueRefOrAddDefault(_owners, row.Owner, out _) ??= [];
            if (owned.Remove(row.Key, out var old))
                Size -= old.Size;
            if (row.Json is null)
                continue;
            owned[row.Key] = row;
            Size += row.Size;
        }
    }
}
