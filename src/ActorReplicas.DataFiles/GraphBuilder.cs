using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>A node as a file declares it. A group only frames other nodes, so it counts only if a link ends at it.</summary>
internal sealed class DeclaredNode(SourcePosition position, string? id)
{
    public SourcePosition Position { get; } = position;

    public string? Id { get; set; } = id;

    public string? Label { get; set; }

    public string? Name { get; set; }

    public bool IsGroup { get; set; }
}

/// <summary>Makes a <see cref="Graph"/> of a file's nodes and edges, by the same rules for every format.</summary>
internal sealed class GraphBuilder(DataText file, int maxNodes)
{
    private readonly OrderedDictionary<string, DeclaredNode> _nodes = [];
    private readonly List<(string Source, string Target, SourcePosition Position)> _edges = [];
    private readonly Dictionary<int, LinkQuality> _qualityOfEdge = [];
    private int _plainNodes;

    public Mistakes Mistakes => file.Mistakes;

    public void AddNode(DeclaredNode node)
    {
        if (node.Id is null || NodeName.Of(node.Id, node.Position) == "")
            Mistakes.Add(node.Position, "this node has no id");
        else if (!_nodes.TryAdd(node.Id, node))
            Mistakes.Add(node.Position, $"the id {InputError.Quote(node.Id)} is taken on line {_nodes[node.Id].Position.Line}");
        else if ((_plainNodes += node.IsGroup ? 0 : 1) > maxNodes || _nodes.Count - _plainNodes > maxNodes)
            throw DataLimits.Exceeded(node.Position, maxNodes, "nodes");
    }

    /// <summary>Declares a node by its first mention, and returns that mention so that edges share one string.</summary>
    public string Mention(string name, SourcePosition position)
    {
        if (_nodes.TryGetValue(name, out var known))
            return known.Id!;
        AddNode(new(position, name));
        return name;
    }

    public void AddEdge(string? source, string? target, SourcePosition position, LinkQuality quality = default)
    {
        if (quality != default)
            _qualityOfEdge[_edges.Count] = quality;
        if (source is null || target is null)
            Mistakes.Add(position, $"this edge has no {(source is null ? "source" : "target")}");
        else if (_edges.Count == DataLimits.Links)
            throw DataLimits.Exceeded(position, DataLimits.Links, "edges");
        else
            _edges.Add((source, target, position));
    }

    public Graph Build()
    {
        foreach (var (source, target, position) in _edges)
        {
            foreach (var end in (ReadOnlySpan<string>)[source, target])
            {
                if (_nodes.TryGetValue(end, out var node))
                    node.IsGroup = false;
                else
                    Mistakes.Add(position, $"this edge ends at {InputError.Quote(end)}, which is the id of no node");
            }
        }
        Mistakes.ThrowIfAny();

        var nodes = _nodes.Values.Where(node => !node.IsGroup && !file.Ignores(NameOf(node))).ToList();
        if (nodes.Count == 0)
            throw new InputException(file.Start, "the file holds no nodes", "Give GraphML, GML, or two names on each line.");
        if (nodes.Count > maxNodes)
            throw DataLimits.Exceeded(nodes[maxNodes].Position, maxNodes, "nodes");
        var index = nodes.Index().ToDictionary(node => node.Item.Id!, node => node.Index);
        var links = _edges.ConvertAll(
            edge => Link(index.GetValueOrDefault(edge.Source, -1), index.GetValueOrDefault(edge.Target, -1)));
        return new(MakeUnique(nodes.ConvertAll(NameOf)), [.. links.Where(IsKept).Distinct().Order()])
        {
            Qualities = _qualityOfEdge.GroupBy(edge => links[edge.Key], edge => edge.Value)
                .Where(link => IsKept(link.Key))
                .ToDictionary(link => link.Key, Mean),
        };
    }

    private static (int A, int B) Link(int one, int other) => (Math.Min(one, other), Math.Max(one, other));

    private static bool IsKept((int A, int B) link) => link.A >= 0 && link.A != link.B;

    // A file may give a link once for each direction.
    private static LinkQuality Mean(IEnumerable<LinkQuality> edges) => new(
        edges.Average(edge => (double?)edge.Latency?.Ticks) is { } ticks ? new TimeSpan((long)Math.Round(ticks)) : null,
        edges.Average(edge => edge.BitsPerSecond));

    private static string NameOf(DeclaredNode node) =>
        new[] { node.Label, node.Name, node.Id }.Select(text => NodeName.Of(text ?? "", node.Position)).First(name => name != "");

    // Numbered by order and not by id, since exporters renumber ids.
    private static List<string> MakeUnique(List<string> labels)
    {
        var taken = labels.ToHashSet();
        var lastNumber = new Dictionary<string, int>();
        return labels.ConvertAll(label =>
        {
            if (lastNumber.TryAdd(label, 1))
                return label;
            string name;
            do
                name = $"{label}-{++lastNumber[label]}";
            while (!taken.Add(name));
            return name;
        });
    }
}
