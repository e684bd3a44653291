namespace ActorReplicas.Emulator.Observing;

/// <summary>
/// A value for each replica. While one update spreads there are only two, the old and the new, so a bit says who has which.
/// That keeps the thousands of updates that an outage leaves under way within the processor's cache.
/// </summary>
internal struct PerReplica<T>(int replicas, T initial)
    where T : struct, IEquatable<T>
{
    private readonly T _old = initial;
    private T _new;
    private ulong[]? _hasNew;

    // Takes over once there is a third value.
    private T[]? _each;

    /// <summary>Whether none has been set.</summary>
    public readonly bool IsUntouched => _hasNew is null;

    public T this[int replica]
    {
        readonly get => _each is not null ? _each[replica]
            : _hasNew is not null && (_hasNew[replica >> 6] & (1UL << replica)) != 0 ? _new
            : _old;

        set
        {
            if (_hasNew is null)
                (_hasNew, _new) = (new ulong[(replicas + 63) >> 6], value);
            if (_each is null && value.Equals(_new))
                _hasNew[replica >> 6] |= 1UL << replica;
            else
                (_each ??= ToArray())[replica] = value;
        }
    }

    private readonly T[] ToArray()
    {
        var each = new T[replicas];
        for (var replica = 0; replica < each.Length; replica++)
            each[replica] = this[replica];
        return each;
    }
}
