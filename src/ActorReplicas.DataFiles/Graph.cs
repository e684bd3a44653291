namespace ActorReplicas.DataFiles;

/// <summary>What a file says of one link. Either part may be missing.</summary>
internal readonly record struct LinkQuality(TimeSpan? Latency, double? BitsPerSecond);

/// <summary>Nodes with unique, non-empty names, and distinct undirected links as indices: sorted, with A below B.</summary>
internal sealed record Graph(IReadOnlyList<string> Nodes, IReadOnlyList<(int A, int B)> Links)
{
    /// <summary>Has only the links of which the file says something.</summary>
    public IReadOnlyDictionary<(int A, int B), LinkQuality> Qualities { get; init; } = new Dictionary<(int, int), LinkQuality>();
}
