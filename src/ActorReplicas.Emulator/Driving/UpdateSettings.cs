using ActorReplicas.Stepping;

namespace ActorReplicas.Emulator.Driving;

/// <summary>What generated updates touch, and where they are made.</summary>
/// <param name="Items">How many shared items there are, or null if each update makes a new one.</param>
/// <param name="Deletes">The share of updates that delete their item.</param>
/// <param name="Writers">The replicas that make updates.</param>
/// <param name="Locality">How unevenly those share them.</param>
internal sealed record UpdateSettings(int? Items, double Deletes, IReadOnlyList<int> Writers, Locality? Locality)
{
    /// <summary>The bytes that a generated value counts as, or null for the length of its JSON.</summary>
    public long? ItemSize { get; init; }

    public OwnItems? Own { get; init; }

    /// <summary>Shared item k is drawn in proportion to 1 / k to this power.</summary>
    public double Zipf { get; init; }

    /// <summary>How many items are known to exist before any is written.</summary>
    public int KnownItems =>
        (int)Math.Min(int.MaxValue, (Own?.Share == 1 ? 0 : Items ?? 0) + ((long)(Own?.Items ?? 0) * Writers.Count));

    /// <summary>An item drawn evenly, or if there is no end to them, the one with this number.</summary>
    public string DrawItem(SeededRandom random, int number) => NameOf(Items is { } count ? random.Below(count) + 1 : number);

    public static string NameOf(int item) => $"item-{item}";
}

/// <summary>Each writer has this many items that nobody else writes, and they get this share of its updates.</summary>
internal sealed record OwnItems(int Items, double Share);

/// <summary>
/// The first <paramref name="Replicas"/> share of the writers makes the <paramref name="Updates"/> share of the updates.
/// </summary>
internal sealed record Locality(double Updates, double Replicas);
