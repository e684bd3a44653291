using ActorReplicas.Stepping;

namespace ActorReplicas.Emulator.Driving;

/// <summary>
/// Generates updates and syncs. Its random streams are its own, so neither faults nor the protocol change its schedule.
/// </summary>
internal abstract record Workload(UpdateSettings Updates)
{
    /// <summary>Often enough that the observer's history stays short, and seldom enough to cost nothing.</summary>
    protected const int EventsBetweenTidyings = 128;

    public abstract Task Play(Driver driver);

    /// <summary>Gives a way to make the next update. One that falls on a replica that is not running is not made.</summary>
    protected Func<Task> CreateUpdater(Driver driver)
    {
        var update = driver.Kind.CreateUpdates(driver);
        var random = driver.Run.Random("writers");
        return () =>
            Updates.DrawWriter(random) is var writer && driver.Replicas.IsRunning(writer) ? update(new(writer)) : Task.CompletedTask;
    }
}

/// <summary>What generated updates touch, and where they are made.</summary>
/// <param name="Items">How many items there are, or null if each update makes a new one.</param>
/// <param name="Deletes">The share of updates that delete their item.</param>
/// <param name="Writers">The replicas that make updates.</param>
/// <param name="Locality">How unevenly those share them.</param>
internal sealed record UpdateSettings(int? Items, double Deletes, IReadOnlyList<int> Writers, Locality? Locality)
{
    /// <summary>The bytes that a generated value counts as, or null for the length of its JSON.</summary>
    public long? ItemSize { get; init; }

    /// <summary>An item drawn evenly, or if there is no end to them, the one with this number.</summary>
    public string DrawItem(SeededRandom random, int number) => $"item-{(Items is { } count ? random.Below(count) + 1 : number)}";

    public int DrawWriter(SeededRandom random)
    {
        var busy = Locality is null
            ? Writers.Count
            : Math.Clamp((int)((Locality.Replicas * Writers.Count) + 1e-9), 1, Writers.Count);
        if (busy == Writers.Count)
            return random.Pick(Writers);
        return Writers[random.Chance(Locality!.Updates) ? random.Below(busy) : busy + random.Below(Writers.Count - busy)];
    }
}

/// <summary>
/// The first <paramref name="Replicas"/> share of the writers makes the <paramref name="Updates"/> share of the updates.
/// </summary>
internal sealed record Locality(double Updates, double Replicas);
