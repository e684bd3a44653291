using System.Text;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Protocols;
using ActorReplicas.Storage.Sql;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Tests.Stores;

public class SqlStoreTests
{
    private static readonly StoreHeader Header = new("custom", new Roster(["a", "b"]));
    private static readonly string[] Owners = ["replica/a", "replica/b", "it's \"odd\"\0"];

    [Theory, OnSqlite, OnPostgres]
    public void It_holds_what_a_store_in_memory_holds_across_snapshots_and_reopenings(string kind)
    {
        using var place = new TestStore(kind);
        var (model, random) = (new MemoryStore(), new Random(1));
        JToken[] values =
        [
            null, JValue.CreateNull(), "2020-01-01T00:00:00Z", "é\n😀", 0.1, 1e300, long.MinValue,
            new JObject { ["$type"] = "System.Uri", ["list"] = new JArray(new JArray(), 1) }, new string('x', 4000),
        ];
        for (var opening = 0; opening < 3; opening++)
        {
            using var store = new SqlStore(place.Location, Header);
            AssertSame(model.Read, store.Read);
            for (var events = 0; events < 1500; events++)
            {
                Row[] rows = [.. Enumerable.Range(0, random.Next(1, 5))
                    .Select(_ => Row.Of(random.GetItems(Owners, 1)[0], $"k{random.Next(40)}", random.GetItems(values, 1)[0]))];
                model.Append(rows);
                store.Append(rows);
            }

            store.Flush();
            using var database = Database.At(place.Location);
            AssertSame(model.Read, database.ReadAll().Rows.Read);
        }

        // About 6 MB were appended, and recovery has under 1 MB of journal and one snapshot to read.
        Assert.Equal(1L, place.Sql("SELECT count(*) FROM replicas_snapshot"));
        Assert.InRange(Convert.ToInt64(
            place.Sql("SELECT coalesce(sum(length(message)), 0) FROM replicas_journal WHERE NOT deleted")), 0, 1_100_000);
    }

    [Theory, OnSqlite, OnPostgres]
    public void An_entry_is_plain_versioned_json(string kind)
    {
        using var place = new TestStore(kind);
        using (var store = new SqlStore(place.Location, Header))
            store.Append([Row.Of("replica/a", "x", new JObject { ["n"] = 1 }), Row.Of("replica/a", "y", null)]);
        Assert.Equal("events/1", place.Sql("SELECT manifest FROM replicas_journal"));
        Assert.Matches(
            """^{"sha256":"[0-9a-f]{64}","events":\[\[\["replica/a","x",{"n":1}],\["replica/a","y"]]]}$""",
            Encoding.UTF8.GetString((byte[])place.Sql("SELECT message FROM replicas_journal")));
        Assert.Contains("""{"n":1}""", place.Inspect().Out);
    }

    [Theory, OnSqlite, OnPostgres]
    public void A_failed_write_is_reported_and_nothing_after_it_is_written(string kind)
    {
        using var place = new TestStore(kind);
        using var store = new SqlStore(place.Location, Header);
        place.Sql("ALTER TABLE replicas_journal RENAME TO away");
        store.Append([Row.Of("replica/a", "x", 1)]);
        Assert.Contains("replicas_journal", Assert.Throws<IOException>(store.Flush).Message);
        place.Sql("ALTER TABLE away RENAME TO replicas_journal");
        Assert.Throws<IOException>(() => store.Append([Row.Of("replica/a", "y", 2)]));
        Assert.Equal(0L, place.Sql("SELECT count(*) FROM replicas_journal"));
    }

    [Fact]
    public void A_run_waits_for_a_slow_disk()
    {
        using var disk = new SemaphoreSlim(0);
        using var writing = new SemaphoreSlim(0);
        List<int> written = [];
        Row[] big = [Row.Of("a", "k", new string('x', Backlog.MostWaiting))];
        using (var backlog = new Backlog(Write))
        {
            backlog.Add(big);
            writing.Wait();
            backlog.Add(big);
            var third = new Thread(() => backlog.Add(big));
            third.Start();
            SpinWait.SpinUntil(() => (third.ThreadState & (ThreadState.WaitSleepJoin | ThreadState.Stopped)) != 0);
            var isWaiting = third.IsAlive;
            disk.Release(3);
            third.Join();
            Assert.True(isWaiting);
        }

        Assert.Equal([1, 1, 1], written);

        void Write(Payload entry)
        {
            writing.Release();
            disk.Wait();
            written.Add(entry.Events.Count);
        }
    }

    private static void AssertSame(
        Func<string, IReadOnlyDictionary<string, string>> expected, Func<string, IReadOnlyDictionary<string, string>> actual)
    {
        foreach (var owner in Owners)
            Assert.Equal(expected(owner), actual(owner));
    }
}
