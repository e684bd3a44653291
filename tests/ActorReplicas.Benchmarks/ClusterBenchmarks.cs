using System.Net;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Scenarios;
using ActorReplicas.Workers;
using BenchmarkDotNet.Attributes;

namespace ActorReplicas.Benchmarks;

/// <summary>
/// The same runs on one thread here, and on a worker with one job across loopback TCP. The ratio is the cost of coordination.
/// </summary>
[WarmupCount(4), IterationCount(8)]
public class ClusterBenchmarks
{
    private string _path;
    private ScenarioFile _file;
    private Worker _worker;
    private WorkerPool _workers;

    [Params("tiny", "a second")]
    public string Runs { get; set; }

    [GlobalSetup]
    public void Connect()
    {
        File.WriteAllText(_path = Path.GetTempFileName(), Runs == "tiny"
            ? "replicas = 4, runs = 5000, workload { kind = rounds, rounds = 3 }"
            : "replicas = 64, runs = 3, workload { kind = rounds, rounds = 1000, updates-per-round = 8, items = 1000 }");
        _file = ScenarioFile.Load(_path, [], ScenarioSources.Local());
        _worker = new Worker(new(new IPEndPoint(IPAddress.Loopback, 0), Slots: 1));
        _workers = new WorkerPool(new([_worker.Endpoint], TimeSpan.FromMinutes(1), Tls: null, Console.Error.WriteLine));
    }

    [GlobalCleanup]
    public void Disconnect()
    {
        _workers.Dispose();
        _worker.Dispose();
        File.Delete(_path);
    }

    [Benchmark(Baseline = true)]
    public bool Locally() => new Runner(Runner.Locally(jobs: 1)).Run(_file).Passed;

    [Benchmark]
    public bool OnAWorker() => new Runner(_workers.Runs).Run(_file).Passed;
}
