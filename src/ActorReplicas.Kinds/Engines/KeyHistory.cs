using System.Collections.Immutable;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Engines;

/// <summary>One put or delete, in the judge's own terms.</summary>
/// <param name="Key">The history that it belongs to.</param>
/// <param name="Id">The life of a replica that made it, and its count there.</param>
/// <param name="Replica">That replica.</param>
/// <param name="Value">Canonical JSON, or null for a delete.</param>
/// <param name="Past">The writes that it surely follows.</param>
/// <param name="MayFollow">The writes that it may follow.</param>
internal sealed record EngineWrite(
    KeyHistory Key, VersionId Id, int Replica, string? Value, Knowledge Past, VersionVector MayFollow);

/// <summary>Every write to one key.</summary>
internal sealed class KeyHistory(string name)
{
    private readonly Dictionary<string, List<EngineWrite>> _byValue = [];

    public string Name { get; } = name;

    public List<EngineWrite> Writes { get; } = [];

    public List<EngineWrite> Deletes { get; } = [];

    public Spreading? Spreading { get; set; }

    public void Add(EngineWrite write)
    {
        Writes.Add(write);
        if (write.Value is null)
            Deletes.Add(write);
        else if (!_byValue.TryAdd(write.Value, [write]))
            _byValue[write.Value].Add(write);
    }

    public IEnumerable<EngineWrite> PutsOf(string value) => _byValue.GetValueOrDefault(value) ?? [];
}

/// <summary>What the judge can tell of one replica without seeing inside it. It accuses by must, and excuses by may.</summary>
/// <param name="May">Its own writes, and whatever the sender of any message that reached it may know.</param>
/// <param name="Must">Its own writes, what it has shown with their past, and what a pull that was done had to bring.</param>
/// <param name="Keys">What it shows and must know of each key.</param>
internal sealed record ReplicaView(VersionVector May, Knowledge Must, ImmutableSortedDictionary<string, KeyView> Keys)
{
    public static ReplicaView Empty { get; } =
        new(VersionVector.Empty, Knowledge.Empty, ImmutableSortedDictionary.Create<string, KeyView>(StringComparer.Ordinal));

    public KeyView this[string key] => Keys.GetValueOrDefault(key, KeyView.Empty);
}

/// <param name="Shown">The values that it shows, sorted.</param>
/// <param name="Latest">The writes that it must know and that no other such write follows.</param>
/// <param name="Known">How many writes it must know.</param>
internal sealed record KeyView(ImmutableArray<string> Shown, ImmutableArray<EngineWrite> Latest, int Known)
{
    public static KeyView Empty { get; } = new([], [], 0);

    public KeyView Knowing(EngineWrite write) => new(
        Shown,
        Latest.Any(other => other.Past.Contains(write.Id))
            ? Latest
            : Latest.RemoveAll(other => write.Past.Contains(other.Id)).Add(write),
        Known + 1);
}
