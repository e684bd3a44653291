using System.Net;
using System.Net.Sockets;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Protocols;
using ActorReplicas.Storage.Sql;
using Npgsql;

namespace ActorReplicas.Cli.Tests.Stores;

public class RefusalTests
{
    private const string Scenario = "replicas = [a, b], script = [{ do = put, replica = a, key = x, value = 1 }]";

    [Theory, OnSqlite, OnPostgres]
    public void A_store_of_another_protocol_roster_or_format_is_left_as_it_was(string kind)
    {
        using var store = new TestStore(kind);
        store.Passing(Scenario);
        store.Refuses(() => store.Run(Scenario, "--set", "protocol=version-vector"), 2,
            "is of protocol winfs, and the scenario has version-vector");
        store.Refuses(() =>
            store.Run(Scenario, "--set", "replicas=[a,b,c]"), 2, "has the replicas a and b, and the scenario has a, b and c");
        store.Refuses(() => store.Run(Scenario, "--set", "replicas=[b,a]"), 2, "order");
        store.Refuses(() => store.Run(Scenario, "--runs", "2"), 2, "has 2 runs");
        store.Refuses(() => store.Run(Scenario + "\nsweep.seed = [1, 2, 3]"), 2, "has 3 runs");
        store.Sql("UPDATE replicas_header SET format = 3");
        store.Refuses(() => store.Run(Scenario), 2, "has format 3");
        store.Refuses(() => store.Inspect(), 2, "has format 3");
    }

    [Theory, OnSqlite, OnPostgres]
    public void A_damaged_store_is_left_as_it_was(string kind)
    {
        using var store = new TestStore(kind);
        store.Passing(Scenario);
        store.Passing(Scenario);
        store.Sql("DELETE FROM replicas_journal WHERE sequence_number = 1");
        store.Refuses(() => store.Run(Scenario), 3, "is damaged: entry 1 of its journal is missing");
        store.Refuses(() => store.Inspect(), 3, "is damaged: entry 1 of its journal is missing");
        store.Sql("UPDATE replicas_journal SET message = substr(message, 1, 99)");
        store.Refuses(() => store.Run(Scenario), 3, "checksum");
        store.Refuses(() => store.Inspect(), 3, "checksum");
    }

    [Theory]
    [InlineData("x")]
    [InlineData("Notes that took a week to write, and that are not a database in any way.\n")]
    public void A_file_that_is_not_a_database_is_left_as_it_was(string text)
    {
        using var store = new TestStore("sqlite");
        File.WriteAllText(store.Location, text);
        store.Refuses(() => store.Run(Scenario), 2, "is not a database");
        store.Refuses(() => store.Inspect(), 2, "is not a database");
    }

    [Fact]
    public void Another_programs_database_is_left_as_it_was()
    {
        using var store = new TestStore("sqlite");
        store.Sql("CREATE TABLE recipes (name)");
        store.Refuses(() => store.Run(Scenario), 2, "some other program's database");
    }

    [Fact]
    public void A_path_that_cannot_be_a_store_makes_no_file()
    {
        using var store = new TestStore("sqlite");
        var replicas = store.Replicas;
        Assert.Equal(2, store.Inspect().Code);
        Assert.Equal(2, replicas.Run(Scenario, "--store", replicas.Folder).Code);
        Assert.Equal(2, replicas.Run(Scenario, "--store", "").Code);
        Assert.Contains("would overwrite the store", store.Run(Scenario, "--csv", store.Location).Error);
        var missing = replicas.Run(Scenario, "--store", replicas.PathOf("nowhere/store.db"));
        Assert.Equal(3, missing.Code);
        Assert.Contains("its folder does not exist", missing.Error);
        Assert.Equal([replicas.PathOf("scenario.conf")], Directory.GetFileSystemEntries(replicas.Folder));
    }

    [Fact]
    public void A_link_to_a_store_in_use_is_refused_too()
    {
        using var store = new TestStore("sqlite");
        using var held = new SqlStore(store.Location, new StoreHeader("winfs", new Roster(["a", "b"])));
        var link = File.CreateSymbolicLink(store.Replicas.PathOf("link.db"), store.Location);
        Assert.Contains("in use", store.Replicas.Run(Scenario, "--store", link.FullName).Error);
    }

    [Theory]
    [InlineData(3, "Host=127.0.0.1;Port=PORT;Username=u;Password=s3cret")]
    [InlineData(3, "postgres://u:s3cret@127.0.0.1:PORT/db?sslmode=disable")]
    [InlineData(3, "postgresql://u@127.0.0.1:PORT/db?password=s3cret")]
    [InlineData(2, "Host=127.0.0.1;Port=PORT;Pasword=s3cret")]
    [InlineData(2, "Host=127.0.0.1;Port=PORT;Password=a;s3cret")]
    [InlineData(2, "Host=127.0.0.1;Port=PORT;Database=db Password=s3cret")]
    [InlineData(2, "Password=s3cret")]
    [InlineData(2, "postgres://127.0.0.1:PORT/s3cret@127.0.0.1:PORT/db")]
    [InlineData(2, "mysql://u:s3cret@127.0.0.1:PORT/db")]
    public void An_unreachable_or_malformed_address_is_refused_without_its_password(int code, string address)
    {
        // Bound and not listening: the port is ours, and refuses connections.
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        using var replicas = new Replicas();
        address = address.Replace("PORT", ((IPEndPoint)socket.LocalEndPoint).Port.ToString());
        foreach (var outcome in new[] { replicas.Run(Scenario, "--store", address), Replicas.Call("inspect", address) })
        {
            Assert.Equal(code, outcome.Code);
            Assert.Contains(code == 3 ? "cannot be reached" : "cannot be read", outcome.Error);
            Assert.DoesNotContain("s3cret", outcome.Out + outcome.Error);
        }
    }

    [Theory]
    [InlineData("--stor", "Host=127.0.0.1;Password=s3cret")]
    [InlineData("--stor", "postgres://u:s3cret@127.0.0.1/db")]
    [InlineData("--store", "host=127.0.0.1", "password=s3cret")]
    public void A_mistyped_command_does_not_repeat_a_password(params string[] options)
    {
        using var replicas = new Replicas();
        var outcome = replicas.Run(Scenario, options);
        Assert.Equal(2, outcome.Code);
        Assert.DoesNotContain("s3cret", outcome.Error);
    }

    [Theory, OnPostgres]
    public void A_password_with_odd_characters_works_and_a_wrong_one_is_not_repeated(string kind)
    {
        using var store = new TestStore(kind);
        const string Password = "s3cret\"\\;${x}#é/@";
        var address = new NpgsqlConnectionStringBuilder(store.Location);
        var role = address.SearchPath;
        store.Sql($"CREATE ROLE {role} LOGIN PASSWORD '{Password}'; GRANT ALL ON SCHEMA {role} TO {role}");
        try
        {
            string Uri(string password) =>
                $"postgres://{role}:{System.Uri.EscapeDataString(password)}@{address.Host}:{address.Port}/{address.Database}";
            var (right, wrong) =
                (store.Replicas.Run(Scenario, "--store", Uri(Password)), store.Replicas.Run(Scenario, "--store", Uri("s3cret")));
            Assert.True(right.Code == 0, right.Error);
            Assert.Contains("password authentication failed", wrong.Error);
            Assert.DoesNotContain("s3cret", right.Out + right.Error + wrong.Out + wrong.Error);
        }
        finally
        {
            store.Sql($"DROP OWNED BY {role}; DROP ROLE {role}");
        }
    }
}
