using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Settings;

/// <summary>What messages and stored data count as, in bytes. docs/results.md explains the two costs.</summary>
internal static class Sizes
{
    /// <summary>A message's framing, kind, session and item key.</summary>
    public const int Header = 40;

    /// <summary>A site of four bytes and a counter of eight.</summary>
    public const int MetadataPair = 12;

    public static long Read(Setting size) => Quantities.Bytes(size.AsQuantity()) is >= 0 and <= Limits.ValueBytes and var bytes
        ? (long)Math.Round(bytes)
        : size.Wrong("a size of at most 1 TB", 0L, "Write 500 B, 2 kB or 1.5 MiB.");
}
