using ActorReplicas.Bayou;
using ActorReplicas.DataFiles;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Kinds.Bayou.Applications;
using ActorReplicas.Protocols;
using ActorReplicas.Sandbox;
using BenchmarkDotNet.Attributes;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Benchmarks;

/// <summary>Tables 1 and 2 of the Bayou paper: what tentative writes cost to store, and to undo and redo.</summary>
public class BayouLogBenchmarks
{
    private Library _library;

    public static IEnumerable<(int Entries, int Tentative)> Sizes =>
        [(1550, 0), (1550, 50), (1550, 100), (1550, 500), (1550, 1550), (15_500, 15_500)];

    [ParamsSource(nameof(Sizes))]
    public (int Entries, int Tentative) Size { get; set; }

    [GlobalSetup]
    public void Fill()
    {
        _library = new(Size.Entries, Size.Tentative);
        var (log, checkpoint) = (_library.Kilobytes("write/"), _library.Kilobytes("checkpoint"));
        Console.WriteLine($"Table 1, {Size}: write log {log} KB, checkpoint {checkpoint} KB, total {log + checkpoint} KB");
    }

    [GlobalCleanup]
    public void Close() => _library.Replica.Dispose();

    /// <summary>Divide by the tentative writes for the cost of each.</summary>
    [Benchmark]
    public void UndoAndRedoAll()
    {
        _library.Replica.Views.RollBack(0, NoEffects.Instance);
        _library.Replica.Views.CatchUp(_library.Replica.Log, NoEffects.Instance);
    }
}

/// <summary>Table 3 of the Bayou paper: a client's operations at a replica, with neither a network nor a disk between.</summary>
public class BayouClientBenchmarks
{
    private const int Entries = 1550;
    private const int Writes = 100;

    private static readonly Client Client = new("client", Guarantees.All);

    private readonly Submit[] _fresh =
        [.. Enumerable.Range(Entries, Writes).Select(n => new Submit(Library.Entry(n, n), Client))];
    private readonly Submit[] _clashing =
        [.. Enumerable.Range(0, Writes).Select(n => new Submit(Library.Entry(Entries + n, n / 5), Client))];
    private Library _library;

    [GlobalSetup]
    public void Fill() => _library = new(Entries, tentative: 0);

    [GlobalCleanup]
    public void Close() => _library.Replica.Dispose();

    [Benchmark]
    public void ReadOneTuple() => Read(1);

    [Benchmark]
    public void ReadHundredTuples() => Read(100);

    [Benchmark(OperationsPerInvoke = Writes)]
    public void WriteWithoutConflict() => Write(_fresh);

    /// <summary>As in the paper, the key that is asked for changes after each five writes.</summary>
    [Benchmark(OperationsPerInvoke = Writes)]
    public void WriteWithConflict() => Write(_clashing);

    [Benchmark]
    public void CreateReplica() => new BayouReplica(new(1, new()), Library.Collection).Dispose();

    private void Read(int rows) => _library.Replica.Execute(
        new Read(new("SELECT key, fields FROM entries WHERE key >= 'B' ORDER BY key LIMIT ?", rows), View.Full, Client),
        TimeSpan.Zero, NoEffects.Instance);

    private void Write(Submit[] writes)
    {
        foreach (var write in writes)
            _library.Replica.Execute(write, TimeSpan.Zero, NoEffects.Instance);
    }

    // Otherwise the second iteration's entries would all be duplicates.
    [IterationSetup(Targets = [nameof(WriteWithoutConflict), nameof(WriteWithConflict)])]
    public void Refill()
    {
        Close();
        Fill();
    }
}

/// <summary>Whole runs, with the actors and every check on. <see cref="StressBenchmarks"/> has Bayou's stress seeds.</summary>
[MemoryDiagnoser]
public class BayouRunBenchmarks
{
    [Benchmark]
    public ulong SixtyFourReplicas() =>
        Run("replicas = 64, workload { kind = rounds, rounds = 100, updates-per-round = 8, items = 100 }");

    /// <summary>Four times the events should take four times as long.</summary>
    [Benchmark]
    [Arguments(7_500)]
    [Arguments(30_000)]
    public ulong PrimaryOffline(int events) =>
        Run($"script = [{{ do = offline, replica = r1 }}], {Events(events)}");

    /// <summary>The observer forgets as the replicas truncate, so the longer run should hold no more memory.</summary>
    [Benchmark]
    [Arguments(20_000)]
    [Arguments(200_000)]
    public ulong Truncating(int events) =>
        Run($"bayou.truncate-at = 100, {Events(events)}");

    private static string Events(int count) => $"replicas = 4, workload {{ kind = events, events = {count}, items = 20 }}";

    private static ulong Run(string text) => Emulation.Run(Written.Scenario($"protocol = bayou, {text}").First, seed: 1).Digest;
}

/// <summary>One execution of a small merge, in the reused interpreter and in one of its own.</summary>
[MemoryDiagnoser]
public class SandboxBenchmarks
{
    private const string Merge = """
        const merged = { ...base };
        for (const value of values)
          for (const key of Object.keys(value))
            if (value[key] !== base[key]) merged[key] = value[key];
        return merged;
        """;

    private readonly Script _plain = Script.FunctionBody("merge", Merge);
    private readonly Script _withFinally = Script.FunctionBody("merge", "try {} finally {} " + Merge);
    private readonly JObject _globals = JObject.Parse("{ base: { a: 0, b: 0 }, values: [{ a: 1, b: 0 }, { a: 0, b: 2 }] }");

    [Benchmark(Baseline = true)]
    public JToken Reused() => Interpreter.Run(_plain, library: null, _globals);

    [Benchmark]
    public JToken Alone() => Interpreter.Run(_withFinally, library: null, _globals);
}

/// <summary>A bibliography at one replica, whose committed writes have been truncated.</summary>
internal sealed class Library : IEffects
{
    public static readonly DataCollection Collection = new(new([Application.ReadFile("bibliography.sql")]))
    {
        Merger = new(Script.Library(Application.ReadFile("bibliography.js"))),
    };

    private readonly Dictionary<string, JToken> _rows = [];

    public Library(int entries, int tentative)
    {
        Replica = new(new(0, new()), Collection);
        for (var n = 0; n < entries; n++)
            Replica.Execute(new Submit(Entry(n, n)), TimeSpan.Zero, this);
        Replica.Execute(
            new Committer(CommitterStart.Of(Replica.Log), null).Decide(Replica.Log.Tentative.Take(entries - tentative)),
            TimeSpan.Zero, this);
        Replica.Execute(new Truncate(), TimeSpan.Zero, this);
    }

    public BayouReplica Replica { get; }

    public bool IsStoring => true;

    /// <summary>About 240 bytes of BibTeX, as the paper's entries were.</summary>
    public static WriteBody Entry(int number, int author) => Bibliography.Add(new BibEntry("article", $"e{number}", new()
    {
        ["author"] = $"Mary Jones{string.Concat($"{author}".Select(digit => (char)(digit - '0' + 'a')))} and John Smith",
        ["title"] = $"Managing update conflicts in weakly connected storage, part {number}",
        ["journal"] = "Transactions on Computer Systems",
        ["year"] = "1995",
        ["volume"] = "29",
        ["pages"] = "172--182",
    }));

    public long Kilobytes(string prefix) => _rows
        .Where(row => row.Key.StartsWith(prefix, StringComparison.Ordinal) && row.Value is not null)
        .Sum(row => row.Key.Length + row.Value.ToString(Formatting.None).Length) / 1024;

    public void Store(string key, JToken value) => _rows[key] = value;

    public void Send(SyncMessage message)
    {
    }

    public void Observe(Fact fact)
    {
    }

    public void Reached(string path)
    {
    }
}
