using System.Net;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Scenarios;
using ActorReplicas.Search.Stress;
using ActorReplicas.Workers;

namespace ActorReplicas.Cli.Tests.Cluster;

public sealed class WorkerProcessTests : IDisposable
{
    private const string Lossy = "replicas = 4, faults.message-loss = 20%, workload { kind = rounds, rounds = 5, items = 2 }\n";

    private readonly Replicas _replicas = new();

    [Fact]
    public void Results_equal_a_local_runs_and_the_files_travel_with_the_scenario()
    {
        using WorkerProcess one = new(), two = new();
        _replicas.Write("links.csv", "a,b\nb,c\nc,d\n");

        // Big enough to go in several parts.
        _replicas.Write(
            "common.conf", "flaws = [early-knowledge]\n" + string.Concat(Enumerable.Repeat($"# {new string('é', 100)}\n", 3000)));
        var path = _replicas.Write("sweep.conf", """
            include "common.conf"
            topology.file = links.csv
            workload { kind = rounds, rounds = ${REPLICAS_TEST_ROUNDS}, items = 2 }
            sweep.faults.message-loss = [0%, 30%]
            """);
        Environment.SetEnvironmentVariable("REPLICAS_TEST_ROUNDS", "6");
        string[] command = ["run", path, "--runs", "40", "--set", "name=\"2020-01-01T00:00:00Z\"", "--json"];
        var local = Replicas.Call(command);
        var remote = Replicas.Call(
            [.. command, "--workers", $"{one.Address},{two.Address.Replace("127.0.0.1", "localhost")}", "--worker-wait", "2min"]);
        Assert.Equal((1, local.Out), (remote.Code, remote.Out));

        string[] stress = ["stress", _replicas.Write("small.conf", "replicas = 3"), "--seeds", "30", "--json"];
        Assert.Equal(Replicas.Call(stress), Replicas.Call([.. stress, "--workers", one.Address, "--worker-wait", "2min"]));

        // Several files and stress seeds over one connection, with the files gone from the disk.
        var sweep = Load(path);
        var bayou = Load(
            _replicas.Write("bayou.conf", "protocol = bayou, replicas = 3, runs = 3, workload { kind = rounds, rounds = 3 }"));
        var invented = Load(_replicas.Write("stress.conf", "replicas = 4, flaws = [early-knowledge]"));
        Array.ForEach(Directory.GetFiles(_replicas.Folder), File.Delete);
        using var workers = Connect([one.Address, two.Address], TimeSpan.FromMinutes(2));
        foreach (var file in new[] { sweep, bayou })
            Assert.Equal(Runner.Locally(1)(file, Orders(file)).Select(Shown), workers.Runs(file, Orders(file)).Select(Shown));
        var seeds = Enumerable.Range(1, int.MaxValue).Select(seed => (long)seed);
        var tried = workers.Seeds(invented, seeds).Take(100).ToList();
        Assert.Equal(SeedTrial.Locally(1)(invented, seeds).Take(100).Select(Wire.Write), tried.Select(Wire.Write));
        Assert.Contains(tried, result => result.Violation is not null);
    }

    [Fact]
    public void A_kill_and_a_late_join_lose_and_double_no_run_and_the_last_kill_says_what_finished()
    {
        var file = Load(_replicas.Write("long.conf", Lossy + "runs = 1000000"));
        List<string> warnings = [], results = [];
        using var first = new WorkerProcess();

        // Its first answer is slow, and the short wait below is for the end of the test.
        using (var patient = Connect([first.Address], TimeSpan.FromMinutes(2)))
            Assert.Single(patient.Runs(file, Orders(file).Take(1)));
        using var workers = Connect([first.Address], TimeSpan.FromSeconds(3), warnings.Add);
        using var source = workers.Runs(file, Orders(file)).GetEnumerator();
        TakeUntil(() => results.Count == 20);

        // The command was never told of this one.
        using var late = new WorkerProcess("--join", first.Address);
        var serving = Task.Run(late.AwaitAJob);
        TakeUntil(() => serving.IsCompleted);
        Assert.True(serving.IsCompletedSuccessfully);
        first.Kill();
        TakeUntil(() => warnings.Count > 0);
        Assert.Contains($"{first.Address} has gone", warnings[0]);
        var enough = results.Count + 1100;
        TakeUntil(() => results.Count == enough);

        late.Kill();
        var failure = Assert.Throws<IOException>(() => TakeUntil(() => false));
        Assert.EndsWith(
            $"Finished: {Words.Number(results.Count)} of the 1,000,000 runs of long, up to seed {results.Count}. Their "
                + "checks held.", failure.Message);
        Assert.Equal(Runner.Locally(1)(file, Orders(file).Take(results.Count)).Select(Shown), results);

        void TakeUntil(Func<bool> isDone)
        {
            while (!isDone())
            {
                Assert.True(source.MoveNext());
                results.Add(Shown(source.Current));
            }
        }
    }

    public void Dispose() => _replicas.Dispose();

    private static ScenarioFile Load(string path) =>
        ScenarioFile.Load(path, [], new ScenarioSources(new RecordingInput(Hocon.LocalInput.Instance), new UserCode()));

    private static WorkerPool Connect(string[] addresses, TimeSpan patience, Action<string> warn = null) =>
        new(new([.. addresses.Select(IPEndPoint.Parse)], patience, null, warn ?? (_ => { })));

    private static IEnumerable<RunOrder> Orders(ScenarioFile file) =>
        Enumerable.Range(1, file.First.Runs)
            .Select(seed => new RunOrder(file.PointCount - 1, file.ScenarioAt(file.PointCount - 1), seed));

    private static string Shown((RunOrder Order, RunResult Result) run) => $"{run.Order.Seed} {Wire.Write(run.Result)}";
}
