namespace ActorReplicas.Protocols;

/// <summary>A 64-bit hash that, unlike <see cref="HashCode"/>, is the same in every process. Not for security.</summary>
internal static class StableHash
{
    public static ulong Mix(ulong hash, ulong value)
    {
        hash = (hash + value + 1) * 0x9E3779B97F4A7C15;
        hash = (hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93;
        return hash ^ (hash >> 32);
    }

    public static ulong Mix(ulong hash, long value) => Mix(hash, (ulong)value);

    public static ulong Mix(ulong hash, string text)
    {
        foreach (var character in text)
            hash = Mix(hash, (ulong)character);
        return Mix(hash, text.Length);
    }
}
