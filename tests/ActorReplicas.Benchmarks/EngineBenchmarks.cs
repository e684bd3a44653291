using ActorReplicas.Emulator.Settings;
using ActorReplicas.Scenarios;
using ActorReplicas.Search.Stress;
using BenchmarkDotNet.Attributes;

namespace ActorReplicas.Benchmarks;

/// <summary>One seed of a stress test of Yjs, through its adapter. Run it from the root, after <c>.ci/adapters</c>.</summary>
public class EngineBenchmarks
{
    private const int Seeds = 200;

    private IDisposable _adapter;
    private SeedTrial _trial;

    [GlobalSetup]
    public void Connect()
    {
        _adapter = ReplicaKinds.Connect("node scenarios/engines/yjs.mjs", TimeSpan.FromSeconds(30));
        var sources = ScenarioSources.Local(new UserCode(_adapter));
        _trial = new SeedTrial(ScenarioFile.Load("scenarios/engines/yjs.conf", [], sources));
    }

    [GlobalCleanup]
    public void Disconnect() => _adapter.Dispose();

    [Benchmark(OperationsPerInvoke = Seeds)]
    public int YjsSeed() => Enumerable.Range(1, Seeds).Sum(seed => _trial.Run(seed).Reached.Count);
}
