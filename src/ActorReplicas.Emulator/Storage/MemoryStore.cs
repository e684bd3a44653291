using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage;

/// <summary>Rows in memory: what crashed replicas recover from when no database is named.</summary>
internal sealed class MemoryStore(bool outlivesRun = false) : IStore
{
    private readonly Dictionary<string, Dictionary<string, JToken>> _owners = [];

    public bool OutlivesRun { get; } = outlivesRun;

    public IReadOnlyDictionary<string, JToken> Read(string owner) =>
        new SortedDictionary<string, JToken>(_owners.GetValueOrDefault(owner) ?? [], StringComparer.Ordinal);

    public void Append(IReadOnlyList<Row> rows)
    {
        foreach (var (owner, key, value) in rows)
        {
            if (!_owners.TryGetValue(owner, out var owned))
                _owners[owner] = owned = [];
            if (value is null)
                owned.Remove(key);
            else
                owned[key] = value;
        }
    }
}
