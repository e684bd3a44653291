using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Storage.Sql;
using Npgsql;

namespace ActorReplicas.Cli.Tests.Stores;

/// <summary>What other programs and the server do to a store.</summary>
public class InterferenceTests
{
    private static readonly StoreHeader Header = new("custom", new Roster(["a"]));
    private static readonly Row[] Event = [Row.Of("replica/a", "x", 1)];

    [Theory, OnSqlite, OnPostgres]
    public void A_row_cannot_choose_its_serializer(string kind)
    {
        using var place = new TestStore(kind);
        using (var store = new SqlStore(place.Location, Header))
            store.Append(Event);

        // 1 is Akka's JSON serializer. With no id, the plug-in would load the type that the manifest names.
        foreach (var id in new[] { "1", "NULL" })
        {
            place.Sql($"UPDATE replicas_journal SET identifier = {id}");
            AssertRefused();
        }

        place.Sql("INSERT INTO replicas_snapshot SELECT 'run', 1, 0, 1, manifest, message FROM replicas_journal");
        AssertRefused();

        void AssertRefused() => Assert.Contains(
            "is damaged: entry 1 is not in the store's own format",
            Assert.Throws<IOException>(() => new SqlStore(place.Location, Header)).Message);
    }

    [Theory, OnSqlite, OnPostgres]
    public void A_blocked_write_says_that_it_got_no_answer(string kind)
    {
        using var place = new TestStore(kind);
        using var store = new SqlStore(place.Location, Header, patience: TimeSpan.FromSeconds(1));
        using var other = place.Connect();
        using var command = other.CreateCommand();
        command.CommandText = kind == "sqlite" ? "BEGIN IMMEDIATE" : "BEGIN; LOCK TABLE replicas_journal";
        command.ExecuteNonQuery();
        store.Append(Event);
        Assert.Contains("gave no answer for 1s. Another program", Assert.Throws<IOException>(store.Flush).Message);
    }

    [Theory, OnPostgres]
    public void A_run_that_loses_its_lock_writes_nothing_more(string kind)
    {
        using var place = new TestStore(kind);
        using var store = new SqlStore(place.Location, Header);
        Assert.Equal(true, place.Sql("""
            SELECT pg_terminate_backend(pid, 60000) FROM pg_locks
            WHERE locktype = 'advisory' AND objid = hashtext(current_schema())::oid
            """));
        store.Append(Event);
        Assert.Contains("kept other runs out has ended", Assert.Throws<IOException>(store.Flush).Message);
        Assert.Equal(0L, place.Sql("SELECT count(*) FROM replicas_journal"));
    }

    [Theory, OnPostgres]
    public void A_uri_with_the_parameters_of_a_hosted_server_connects(string kind)
    {
        using var place = new TestStore(kind);
        var address = new NpgsqlConnectionStringBuilder(place.Location);
        using var store = new SqlStore(
            $"postgresql://{address.Username}:{Uri.EscapeDataString(address.Password)}@{address.Host}:{address.Port}/"
                + $"{address.Database}?channel_binding=prefer&target_session_attrs=read-write"
                + $"&options=-csearch_path%3D{address.SearchPath}",
            Header);
        store.Append(Event);
        store.Flush();
        Assert.Equal(1L, place.Sql("SELECT count(*) FROM replicas_journal"));
    }

    [Theory]
    [InlineData("postgresql:///sim?host=/run/pg&port=6000", "Database=sim;Port=6000;Host=/run/pg")]
    [InlineData("postgres://me@%2Frun%2Fpg/sim", "Database=sim;Username=me;Port=5432;Host=/run/pg")]
    [InlineData("postgres://[::1]:6000?keepalives=1&channel_binding=require", "Channel Binding=Require;Port=6000;Host=::1")]
    [InlineData("postgres://a:1,b:2?sslmode=verify-full", "SSL Mode=VerifyFull;Port=1;Host=a:1,b:2")]
    [InlineData("postgres://a?sslkey=k&sslpassword=p&gssencmode=disable&sslnegotiation=direct&keepalives_idle=5", "Host=a")]
    public void A_uri_is_read_as_libpq_reads_it(string uri, string expected) =>
        Assert.EndsWith($"{expected};Timeout=5", PostgresAddress.Parse(uri).ToString());

    [Fact]
    public void The_watchdog_times_each_silence_and_not_the_whole_work()
    {
        var work = new TaskCompletionSource();
        var waits = 0;
        Watchdog watchdog = null;
        watchdog = new Watchdog(TimeSpan.FromMinutes(2), (task, _) =>
        {
            if (++waits == 5)
                return false;
            watchdog.Feed();
            return task.Wait(TimeSpan.FromMinutes(1));
        });

        Assert.Contains("no answer for 2min", Assert.Throws<TimeoutException>(() => watchdog.Await(work.Task)).Message);
        Assert.Equal(5, waits);
    }
}
