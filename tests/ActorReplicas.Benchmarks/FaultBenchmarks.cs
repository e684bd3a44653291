using ActorReplicas.Emulator.Runs;
using ActorReplicas.Search.Explore;
using BenchmarkDotNet.Attributes;

namespace ActorReplicas.Benchmarks;

/// <summary>Whole runs of WinFS under the faults that users come for.</summary>
public class FaultBenchmarks
{
    private const string Lossy = "replicas = 64, faults.message-loss = 10%, workload { kind = rounds, updates-per-round = 8 }";

    [Benchmark]
    public ulong Loss() => Run($"{Lossy}, workload.rounds = 5000");

    [Benchmark]
    public ulong LossAndCrashes() => Run($"{Lossy}, workload.rounds = 2000, faults.crashes {{ every = 1h, duration = 5 min }}");

    [Benchmark]
    public ulong StarWithOutages() => Run("""
        replicas = 203, topology = star, faults { availability = 30%, outage = 10h }
        workload { kind = timed, duration = 7d, items = 100000, updates-per-hour = 2, sync-interval = 15 min }
        """);

    /// <summary>Nobody resolves, so each replica comes to hold a sibling for most of the others.</summary>
    [Benchmark]
    [Arguments(50)]
    [Arguments(100)]
    [Arguments(200)]
    public ulong ManualSiblings(int replicas) => Run($$"""
        replicas = {{replicas}}, conflicts.resolution = manual
        workload { kind = rounds, rounds = 20, updates-per-round = {{replicas / 2}}, items = 1 }
        """);

    private static ulong Run(string scenario) => Emulation.Run(Written.Scenario(scenario).First, seed: 1).Digest;
}

/// <summary>Every order of three overlapping syncs, with and without those that differ only in independent deliveries.</summary>
public class ExploreBenchmarks
{
    [Params(false, true)]
    public bool Skips { get; set; }

    [Benchmark]
    public long ThreeSyncs()
    {
        var file = Written.Scenario("""
            replicas = [a, b, c, d]
            script = [
              { do = put, replica = a, key = x, value = 1 }
              { do = sync, between = [a, b], time = 5s }
              { do = sync, between = [b, c], time = 5s }
              { do = sync, between = [c, d], time = 5s }
            ]
            """);
        var bounds = new SearchBounds(SearchBounds.DefaultStates, MaxLosses: 0) { SkipsIndependentOrders = Skips };
        return new Explorer(file, bounds, jobs: 1).Run().Transitions;
    }
}
