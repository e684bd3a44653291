using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Scenarios;
using ActorReplicas.Storage.Sql;
using BenchmarkDotNet.Attributes;

namespace ActorReplicas.Benchmarks;

/// <summary>A SQLite store, fed the events of a real WinFS run on 200 items.</summary>
public class StoreBenchmarks
{
    private const int Events = 20_000;

    private readonly Recorder _recorded = new();
    private DirectoryInfo _folder;
    private StoreHeader _header;
    private SqlStore _store;

    private string Location => Path.Combine(_folder.FullName, "store.db");

    [GlobalSetup(Target = nameof(StoreAnEvent))]
    public void Open()
    {
        var file = ScenarioFile.Parse(
            "workload { kind = rounds, rounds = 2500, updates-per-round = 4, items = 200 }", "store.conf",
            ScenarioSources.Local());
        Emulation.Run(file.First, 1, new RunOptions { Store = _recorded });
        _folder = Directory.CreateTempSubdirectory("replicas-benchmark-");
        _header = new StoreHeader("winfs", file.First.Roster);
        _store = new SqlStore(Location, _header);
    }

    [GlobalSetup(Target = nameof(ReopenAfter20ThousandEvents))]
    public void WriteAShortHistory() => WriteHistory(1);

    [GlobalSetup(Target = nameof(ReopenAfter400ThousandEvents))]
    public void WriteALongHistory() => WriteHistory(20);

    [GlobalCleanup]
    public void Close()
    {
        _store?.Dispose();
        _folder.Delete(recursive: true);
    }

    /// <summary>The time for each event until all are on disk, snapshots included.</summary>
    [Benchmark(OperationsPerInvoke = Events), WarmupCount(8), IterationCount(8)]
    public void StoreAnEvent()
    {
        for (var index = 0; index < Events; index++)
            _store.Append(_recorded.Events[index]);
        _store.Flush();
    }

    [Benchmark]
    public void ReopenAfter20ThousandEvents() => new SqlStore(Location, _header).Dispose();

    [Benchmark]
    public void ReopenAfter400ThousandEvents() => new SqlStore(Location, _header).Dispose();

    private void WriteHistory(int times)
    {
        Open();
        for (var time = 0; time < times; time++)
            StoreAnEvent();
        _store.Dispose();
        _store = null;
    }

    private sealed class Recorder : IStore
    {
        public List<IReadOnlyList<Row>> Events { get; } = [];

        public bool OutlivesRun => true;

        public IReadOnlyDictionary<string, string> Read(string owner) => new Dictionary<string, string>();

        public void Append(IReadOnlyList<Row> rows) => Events.Add(rows);
    }
}
