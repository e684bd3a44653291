using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;
using Xunit.Sdk;

namespace ActorReplicas.Cli.Tests.Stores;

/// <summary>Gives a test the kind of store to use.</summary>
public sealed class OnSqliteAttribute : DataAttribute
{
    public override IEnumerable<object[]> GetData(System.Reflection.MethodInfo testMethod) => [["sqlite"]];
}

/// <summary>Without a server the case is skipped, except in CI, where it fails.</summary>
public sealed class OnPostgresAttribute : DataAttribute
{
    public override string Skip => TestStore.Server is null && Environment.GetEnvironmentVariable("CI") != "true"
        ? "REPLICAS_TEST_POSTGRES names no server. Source .ci/postgres to get one."
        : null;

    public override IEnumerable<object[]> GetData(System.Reflection.MethodInfo testMethod) => [["postgres"]];
}

/// <summary>A place for one store: a file in a scratch folder, or a schema of its own on the test server.</summary>
public sealed class TestStore : IDisposable
{
    private readonly string _schema;

    public TestStore(string kind)
    {
        Location = Replicas.PathOf("store.db");
        if (kind == "sqlite")
            return;
        Assert.True(Server is not null, "CI must set REPLICAS_TEST_POSTGRES.");
        _schema = $"test_{Guid.NewGuid():n}";
        Location = new NpgsqlConnectionStringBuilder(Server) { SearchPath = _schema }.ToString();
        Sql($"CREATE SCHEMA {_schema}");
    }

    public static string Server { get; } =
        Environment.GetEnvironmentVariable("REPLICAS_TEST_POSTGRES") is { Length: > 0 } set ? set : null;

    public Replicas Replicas { get; } = new();

    public string Location { get; }

    public Outcome Run(string scenario, params string[] options) => Replicas.Run(scenario, ["--store", Location, .. options]);

    public Outcome Passing(string scenario, params string[] options)
    {
        var outcome = Run(scenario, ["--json", .. options]);
        Assert.True(outcome.Code == 0, outcome.Code == 1 ? outcome.Point["violations"].ToString() : outcome.Error);
        return outcome;
    }

    public Outcome Inspect(params string[] options) => Replicas.Call(["inspect", Location, .. options]);

    /// <summary>Asserts that a command is refused for a cause, and changes nothing.</summary>
    public void Refuses(Func<Outcome> command, int code, string cause)
    {
        var before = Content();
        var outcome = command();
        Assert.Contains(cause, outcome.Error);
        Assert.Equal((code, ""), (outcome.Code, outcome.Out));
        Assert.Equal(before, Content());
    }

    public string Content() => _schema is null
        ? Convert.ToHexString(File.ReadAllBytes(Location)) + string.Concat(
            Directory.GetFiles(Replicas.Folder, "store.db*").Order())
        : string.Concat(new[] { "header", "journal", "snapshot" }
            .Select(table => Sql($"SELECT md5(string_agg(t::text, '')) FROM replicas_{table} t")));

    public DbConnection Connect()
    {
        DbConnection connection = _schema is null
            ? new SqliteConnection($"Data Source={Location};Pooling=False")
            : new NpgsqlConnection(Location + ";Pooling=False");
        connection.Open();
        return connection;
    }

    public object Sql(string sql)
    {
        using var connection = Connect();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }

    public void Dispose()
    {
        if (_schema is not null)
            Sql($"DROP SCHEMA {_schema} CASCADE");
        Replicas.Dispose();
    }
}
