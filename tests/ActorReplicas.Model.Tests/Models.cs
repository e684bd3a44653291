using System.Collections.Concurrent;

namespace ActorReplicas.Model.Tests;

internal static class Models
{
    private static readonly ConcurrentDictionary<int, Lazy<ConflictModel>> Built = new();

    public static ConflictModel Of(int replicas) => Built.GetOrAdd(replicas, n => new(() => ConflictModel.Build(n))).Value;

    public static void AssertClose(double expected, double actual, double relative = 1e-10) =>
        Assert.Equal(expected, actual, Math.Abs(expected) * relative);
}

internal sealed class ProgressLog(Action<ModelProgress> report) : IProgress<ModelProgress>
{
    public void Report(ModelProgress value) => report(value);
}
