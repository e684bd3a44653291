using System.Collections.Concurrent;

namespace ActorReplicas.Hocon;

/// <summary>Remembers what a scenario reads, so that all its runs see the same and it can be copied with its files.</summary>
internal sealed class RecordingInput(IInputSource source) : IInputSource
{
    /// <summary>Null for a file that was looked for and not found.</summary>
    public ConcurrentDictionary<string, byte[]?> Files { get; } = new();

    public ConcurrentDictionary<string, string?> Variables { get; } = new();

    public byte[]? ReadFile(string path, long maxBytes) => Files.GetOrAdd(path, _ => source.ReadFile(path, maxBytes));

    public string? Variable(string name) => Variables.GetOrAdd(name, source.Variable);
}
