using ActorReplicas.Emulator.Driving;
using ActorReplicas.Stepping;

namespace ActorReplicas.Emulator.Workloads;

/// <summary>Makes one run's generated updates. One that falls on a replica that is not running is not made.</summary>
internal sealed class Updater(Driver driver, UpdateSettings settings)
{
    private readonly Func<UpdateOrder, Task> _update = driver.Kind.CreateUpdates(driver);
    private readonly SeededRandom _writers = driver.Run.Random("writers");
    private readonly SeededRandom _keys = driver.Run.Random("keys");

    // Item k's place holds the sum of the weights up to its own.
    private readonly double[] _popularity = settings is { Zipf: > 0, Items: { } items }
        ? RunningWeights(items, settings.Zipf)
        : [];

    public Task Update() => UpdateAtOneOf(settings.Writers);

    public Task UpdateAtOneOf(IReadOnlyList<int> writers)
    {
        var writer = DrawWriter(writers);
        return Make(new UpdateOrder(writer, DrawKey(writer)));
    }

    public Task Make(UpdateOrder order) => driver.Replicas.IsRunning(order.Replica) ? _update(order) : Task.CompletedTask;

    private static double[] RunningWeights(int items, double exponent)
    {
        var sum = 0.0;
        return [.. Enumerable.Range(1, items).Select(rank => sum += Math.Pow(rank, -exponent))];
    }

    private int DrawWriter(IReadOnlyList<int> writers)
    {
        var busy = settings.Locality is { } locality
            ? Math.Clamp((int)((locality.Replicas * writers.Count) + 1e-9), 1, writers.Count)
            : writers.Count;
        if (busy == writers.Count)
            return _writers.Pick(writers);
        var isBusy = _writers.Chance(settings.Locality!.Updates);
        return writers[isBusy ? _writers.Below(busy) : busy + _writers.Below(writers.Count - busy)];
    }

    /// <summary>Null leaves an even draw of the shared items to the kind.</summary>
    private string? DrawKey(int writer)
    {
        if (settings.Own is { } own && _keys.Chance(own.Share))
            return $"{driver.Run.Roster[writer]}/{UpdateSettings.NameOf(_keys.Below(own.Items) + 1)}";
        if (_popularity.Length == 0)
            return null;

        var place = Array.BinarySearch(_popularity, _keys.Fraction() * _popularity[^1]);
        return UpdateSettings.NameOf((place < 0 ? ~place : place) + 1);
    }
}
