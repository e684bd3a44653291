using System.Collections.Immutable;

namespace ActorReplicas.Emulator.Settings;

/// <summary>Replicas that a scenario describes together, and that results are broken down by.</summary>
internal sealed record ReplicaGroup(string Name, ImmutableArray<int> Members);

/// <summary>The replicas' names. Everywhere else a replica is its index here.</summary>
internal sealed class Roster
{
    private readonly Dictionary<string, int> _indexOf;
    private readonly int[] _groupOf;

    public Roster(IReadOnlyList<string> names, IReadOnlyList<ReplicaGroup>? groups = null)
    {
        Names = names;
        Groups = groups ?? [];
        _indexOf = names.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        _groupOf = new int[names.Count];
        foreach (var (index, group) in Groups.Index())
        {
            foreach (var member in group.Members)
                _groupOf[member] = index;
        }
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>Either none, or one for every replica to be in.</summary>
    public IReadOnlyList<ReplicaGroup> Groups { get; }

    public int Count => Names.Count;

    public string this[int replica] => Names[replica];

    public static Roster Numbered(int count) => new([.. Enumerable.Range(1, count).Select(number => $"r{number}")]);

    public int? IndexOf(string name) => _indexOf.TryGetValue(name, out var index) ? index : null;

    /// <summary>An index into <see cref="Groups"/>, or 0 if there are none.</summary>
    public int GroupOf(int replica) => _groupOf[replica];

    public IEnumerable<string> NamesOf(IEnumerable<int> replicas) => replicas.Select(replica => Names[replica]);
}
