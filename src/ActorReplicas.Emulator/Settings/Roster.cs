namespace ActorReplicas.Emulator.Settings;

/// <summary>The replicas' names. Everywhere else a replica is its index here.</summary>
internal sealed class Roster(IReadOnlyList<string> names)
{
    private readonly Dictionary<string, int> _indexOf = names.Index().ToDictionary(entry => entry.Item, entry => entry.Index);

    public IReadOnlyList<string> Names { get; } = names;

    public int Count => Names.Count;

    public string this[int replica] => Names[replica];

    public static Roster Numbered(int count) => new([.. Enumerable.Range(1, count).Select(number => $"r{number}")]);

    public int? IndexOf(string name) => _indexOf.TryGetValue(name, out var index) ? index : null;

    public IEnumerable<string> NamesOf(IEnumerable<int> replicas) => replicas.Select(replica => Names[replica]);
}
