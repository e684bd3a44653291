using System.Runtime.InteropServices;
using ActorReplicas.Hocon.Parsing;

namespace ActorReplicas.Hocon.Resolving;

/// <summary>An immutable list that shares its storage with its first extension, so that a run of <c>+=</c> is linear.</summary>
internal readonly struct Prefix<T>
    where T : Node
{
    private readonly List<T>? _shared;
    private readonly int _count;

    private Prefix(List<T> shared)
    {
        _shared = shared;
        _count = shared.Count;
    }

    public ReadOnlySpan<T> Items => CollectionsMarshal.AsSpan(_shared)[.._count];

    public Prefix<T> Append(ReadOnlySpan<T> more, Budget budget, SourcePosition position)
    {
        var inPlace = _shared?.Count == _count;
        budget.Spend((long)Budget.Item * (more.Length + (inPlace ? 0 : _count)), position);
        if (_count + more.Length > HoconLimits.Values)
            throw HoconLimits.TooManyValues(position);
        List<T> list = inPlace ? _shared! : [.. Items];
        list.AddRange(more);
        return new(list);
    }
}
