namespace ActorReplicas.DataFiles;

/// <summary>Nodes with unique, non-empty names, and distinct undirected links as indices: sorted, with A below B.</summary>
internal sealed record Graph(IReadOnlyList<string> Nodes, IReadOnlyList<(int A, int B)> Links);
