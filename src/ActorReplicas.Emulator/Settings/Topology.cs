using System.Collections.Immutable;
using System.Collections.ObjectModel;
using ActorReplicas.Stepping;

namespace ActorReplicas.Emulator.Settings;

/// <summary>Which replicas may sync with which.</summary>
internal sealed class Topology
{
    // Null for a clique, whose 50 million links at 10,000 replicas are better left implicit.
    private readonly int[][]? _neighbours;
    private readonly (int, int)[]? _links;

    private Topology(int count, (int, int)[]? links, int[][]? neighbours)
    {
        Count = count;
        _links = links;
        _neighbours = neighbours;
    }

    public int Count { get; }

    public long LinkCount => _links?.Length ?? ((long)Count * (Count - 1) / 2);

    public bool IsClique => LinkCount == (long)Count * (Count - 1) / 2;

    public IEnumerable<(int First, int Second)> Links => _links ?? Enumerable.Range(0, Count)
        .SelectMany(first => Enumerable.Range(first + 1, Count - first - 1).Select(second => (first, second)));

    /// <summary>The links that have settings of their own, each with its lower end first.</summary>
    public IReadOnlyDictionary<(int, int), LinkSettings> OwnSettings { get; private init; } =
        ReadOnlyDictionary<(int, int), LinkSettings>.Empty;

    public static (int, int) LinkOf(int one, int other) => (Math.Min(one, other), Math.Max(one, other));

    public static Topology Clique(int count) => new(count, null, null);

    public static Topology Of(
        int count, IEnumerable<(int First, int Second)> links, IReadOnlyDictionary<(int, int), LinkSettings>? settings = null)
    {
        (int First, int Second)[] distinct = [.. links
            .Where(link => link.First != link.Second)
            .Select(link => LinkOf(link.First, link.Second))
            .Distinct()
            .Order()];
        var ends = distinct.Concat(distinct.Select(link => (First: link.Second, Second: link.First)))
            .ToLookup(link => link.First, link => link.Second);
        return new(count, distinct, [.. Enumerable.Range(0, count).Select(replica => ends[replica].Order().ToArray())])
        {
            OwnSettings = settings ?? ReadOnlyDictionary<(int, int), LinkSettings>.Empty,
        };
    }

    public LinkSettings SettingsOf(int one, int other) =>
        OwnSettings.Count == 0 ? LinkSettings.Usual : OwnSettings.GetValueOrDefault(LinkOf(one, other), LinkSettings.Usual);

    public int Degree(int replica) => _neighbours?[replica].Length ?? (Count - 1);

    public int Neighbour(int replica, int index) => _neighbours?[replica][index] ?? (index < replica ? index : index + 1);

    public bool AreLinked(int first, int second) =>
        first != second && (_neighbours is null || Array.BinarySearch(_neighbours[first], second) >= 0);

    /// <summary>A link drawn evenly, in a direction drawn evenly.</summary>
    public (int First, int Second) DrawLink(SeededRandom random)
    {
        if (_links is null)
        {
            var first = random.Below(Count);
            return (first, Neighbour(first, random.Below(Count - 1)));
        }

        var (low, high) = random.Pick(_links);
        return random.Below(2) == 0 ? (low, high) : (high, low);
    }

    /// <summary>
    /// A breadth-first tree for each group that the usable links connect, rooted at its earliest replica in
    /// <paramref name="members"/>. Other replicas are left out.
    /// </summary>
    public List<SpanningTree> SpanningTrees(IEnumerable<int> members, Func<int, int, bool>? isUsable = null)
    {
        var order = members.ToList();
        var waiting = new bool[Count];
        order.ForEach(member => waiting[member] = true);
        var left = order.Count;
        List<SpanningTree> trees = [];
        foreach (var root in order.Where(member => waiting[member]))
        {
            var tree = new SpanningTree([root], []);
            waiting[root] = false;
            left = left - 1;
            for (var next = 0; next < tree.Members.Count && left > 0; next++)
            {
                var parent = tree.Members[next];
                for (var i = 0; i < Degree(parent); i++)
                {
                    var child = Neighbour(parent, i);
                    if (!waiting[child] || isUsable?.Invoke(parent, child) == false)
                        continue;
                    waiting[child] = false;
                    left = left - 1;
                    tree.Members.Add(child);
                    tree.Edges.Add((parent, child));
                }
            }

            trees.Add(tree);
        }

        return trees;
    }

    /// <summary>The connected groups of these replicas.</summary>
    public ImmutableArray<ImmutableArray<int>> Groups(IEnumerable<int> members) =>
        [.. SpanningTrees(members).Select(tree => tree.Members.ToImmutableArray())];
}

/// <summary>Members and edges both come parents first.</summary>
internal sealed record SpanningTree(List<int> Members, List<(int Parent, int Child)> Edges);
