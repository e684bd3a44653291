using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Scenarios;
using ActorReplicas.Search.Stress;
using ActorReplicas.TestKit;
using BenchmarkDotNet.Attributes;

namespace ActorReplicas.Benchmarks;

/// <summary>Whole runs of WinFS on a clique, with the actors and every check on. Each prints its number of messages.</summary>
public class SyncBenchmarks
{
    private Scenario _scenario;

    /// <summary>Sites, rounds, updates in a round, and items.</summary>
    [Params("64 10000 8 unlimited", "64 1000 8 unlimited", "1024 500 8 unlimited", "10000 1 100 unlimited", "64 1000 8 100",
        "64 10000 8 100")]
    public string Size { get; set; }

    [GlobalSetup]
    public void Read()
    {
        var size = Size.Split(' ');
        _scenario = Written.Scenario(
            $"replicas = {size[0]}, workload {{ kind = rounds, rounds = {size[1]}, updates-per-round = {size[2]}, items = "
                + $"{size[3]} }}").First;
        Console.WriteLine($"// {Size}: {Run():N0} messages");
    }

    [Benchmark]
    public double Run()
    {
        var metrics = Emulation.Run(_scenario, seed: 1).Metrics;
        return metrics[Metric.DataMessages] + metrics[Metric.OverheadMessages];
    }
}

/// <summary>A sweep on one thread and on two.</summary>
public class JobsBenchmarks
{
    private readonly ScenarioFile _sweep = Written.Scenario(
        "runs = 40, workload { kind = rounds, rounds = 100, updates-per-round = 8 }, sweep.replicas = [16, 32, 48, 64]");

    [Benchmark(Baseline = true)]
    public bool OneJob() => new Runner(Runner.Locally(jobs: 1)).Run(_sweep).Passed;

    [Benchmark]
    public bool TwoJobs() => new Runner(Runner.Locally(jobs: 2)).Run(_sweep).Passed;
}

/// <summary>One seed of a stress test on five replicas: inventing a script, reading it and running it.</summary>
public class StressBenchmarks
{
    private const int Seeds = 200;

    [Params("winfs", "version-vector", "bayou")]
    public string Protocol { get; set; }

    [Benchmark(OperationsPerInvoke = Seeds)]
    public int Seed()
    {
        var trial = new SeedTrial(Written.Scenario($"replicas = 5, protocol = {Protocol}"));
        return Enumerable.Range(1, Seeds).Sum(seed => trial.Run(seed).Reached.Count);
    }
}

/// <summary>One seed of a stress test of a small JavaScript resolver, under both promises.</summary>
public class MergeBenchmarks
{
    private const int Seeds = 200;

    private readonly SeedTrial _trial = new(Written.Scenario("""
        replicas = 4
        documents { initial.tags = [], edits.tag = "doc.tags = [...doc.tags, 'tag ' + n].sort()" }
        conflicts.resolution.script = "return { tags: [...new Set(values.flatMap(doc => doc.tags))].sort() }"
        """));

    [Benchmark(OperationsPerInvoke = Seeds)]
    public int Seed() => Enumerable.Range(1, Seeds).Sum(seed => _trial.Run(seed).Reached.Count);
}

/// <summary>A test's whole life: build three replicas, write, step a sync and read.</summary>
public class TestKitBenchmarks
{
    [Benchmark]
    public int BuildAndSync()
    {
        using var cluster = ClusterSetup.Of("a", "b", "c").Start();
        cluster["a"].Put("x", 1);
        cluster.Sync("a", "b");
        return cluster["b"].Values<int>("x").Single();
    }
}

internal static class Written
{
    public static ScenarioFile Scenario(string text) => ScenarioFile.Parse(text, "benchmark.conf", ScenarioSources.Local());
}
