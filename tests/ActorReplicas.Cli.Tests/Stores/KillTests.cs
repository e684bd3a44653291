using System.Diagnostics;
using ActorReplicas.Protocols;

namespace ActorReplicas.Cli.Tests.Stores;

public class KillTests
{
    private const string Lossy = """
        replicas = 4
        network.latency { max = 1 min }
        faults { message-loss = 20%, session-termination = 10%, crashes = 5% }
        workload { kind = timed, duration = 2h, updates-per-hour = 20, syncs-per-hour = 20, items = 30 }

        """;

    [Theory, OnSqlite, OnPostgres]
    public void A_store_survives_kills_and_keeps_others_out_meanwhile(string kind) => Kill(kind, Lossy, [1, 500]);

    [Theory, OnSqlite, OnPostgres]
    public void A_Bayou_store_and_its_committer_survive_a_kill(string kind) =>
        Kill(kind, Lossy + "protocol = bayou, bayou.truncate-at = 50\n", [600]);

    [Fact]
    public void A_full_disk_ends_the_run_and_leaves_a_store_that_works()
    {
        if (!OperatingSystem.IsLinux())
            return;
        using var store = new TestStore("sqlite");

        // A limit on the size of files needs no privileges, and fails a write as a full disk does.
        var outcome = Replicas.Finish(Process.Start(new ProcessStartInfo(
            "bash", ["-c", "trap '' XFSZ; ulimit -f 1500; exec dotnet \"$@\"", "-", typeof(
                CommandLine).Assembly.Location, .. Endless(store, Lossy)])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" },
        }));
        Assert.Equal((3, ""), (outcome.Code, outcome.Out));
        Assert.Matches("^replicas: the store .* full.*\n$", outcome.Error);
        store.Passing(Lossy);
    }

    private static void Kill(string kind, string scenario, int[] updatesBeforeKills)
    {
        using var store = new TestStore(kind);
        var updates = (long)store.Passing(scenario).Point["metrics"]["updates"]["mean"];
        Assert.Equal(updates, Updates(store));

        foreach (var more in updatesBeforeKills)
        {
            using var process = Replicas.Start(Endless(store, scenario));
            try
            {
                while (Updates(store) < updates + more)
                    Assert.False(process.WaitForExit(300), process.HasExited ? process.StandardError.ReadToEnd() : "");
                updates = Updates(store);
                var second = store.Run(scenario);
                Assert.Equal(3, second.Code);
                Assert.Contains("is in use by another process", second.Error);
            }
            finally
            {
                process.Kill();
                process.WaitForExit();
            }

            Assert.True(Updates(store) >= updates);
            updates = Updates(store);
        }

        // The checks fail a run that finds an update missing or gives out a version number twice.
        updates += (long)store.Passing(scenario, "--seed", "2").Point["metrics"]["updates"]["mean"];
        Assert.Equal(updates, Updates(store));
        Assert.True((long)store.Sql("SELECT count(*) FROM replicas_snapshot") > 0);
    }

    private static string[] Endless(TestStore store, string scenario) =>
        ["run", store.Replicas.Write("endless.conf", scenario + "workload.duration = 1000d"), "--store", store.Location];

    private static long Updates(TestStore store)
    {
        var outcome = store.Inspect("--json", "--replica", "r1", "--limit", "0");
        Assert.True(outcome.Code == 0, outcome.Error);
        return (long)outcome.Json["updates"];
    }
}
