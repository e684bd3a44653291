using System.Runtime.InteropServices;

namespace ActorReplicas.Emulator;

/// <summary>How often each fault struck and each rare path of a protocol was taken.</summary>
internal sealed class Coverage : Dictionary<string, long>
{
    public IEnumerable<KeyValuePair<string, long>> InOrder => this.OrderBy(path => path.Key, StringComparer.Ordinal);

    public void Add(string path) => CollectionsMarshal.GetValueRefOrAddDefault(this, path, out _)++;

    public Coverage With(IReadOnlyDictionary<string, long> other)
    {
        foreach (var (path, count) in other)
            CollectionsMarshal.GetValueRefOrAddDefault(this, path, out _) += count;
        return this;
    }
}
