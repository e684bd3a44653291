using System.Net;
using System.Net.Sockets;

namespace ActorReplicas.Cli.Tests.Engines;

public sealed class EngineRefusalTests : IDisposable
{
    private readonly Replicas _replicas = new();

    public void Dispose() => _replicas.Dispose();

    [Theory]
    [InlineData("timestamp", "Use replicas stress", "explore")]
    [InlineData("engine", "--engine COMMAND", "run")]
    [InlineData("winfs", "--engine is for protocol = engine", "run", "--engine", "false")]
    public void What_cannot_serve_an_engine_says_so(string protocol, string error, params string[] command)
    {
        var outcome = Replicas.Call([.. command, _replicas.Write("s.conf", $"protocol = {protocol}, replicas = 2")]);

        Assert.Equal(2, outcome.Code);
        Assert.Contains(error, outcome.Error);
    }

    [Theory]
    [InlineData("run")]
    [InlineData("stress")]
    public void No_worker_is_asked_to_start_an_adapter(string verb)
    {
        using var worker = new TcpListener(IPAddress.Loopback, 0);
        worker.Start();
        var scenario = _replicas.Write("s.conf", "protocol = engine, replicas = 2");

        var outcome = Replicas.Call(verb, scenario, "--engine", "false", "--workers", $"{worker.LocalEndpoint}");

        Assert.Equal(2, outcome.Code);
        Assert.Contains("never starts a program", outcome.Error);
        Assert.False(worker.Pending());
    }

    [Fact]
    public void A_store_is_refused_before_it_is_made()
    {
        var outcome = _replicas.Run("protocol = timestamp, replicas = 2", "--store", _replicas.PathOf("run.db"));

        Assert.Equal(2, outcome.Code);
        Assert.Contains("--store cannot keep this run", outcome.Error);
        Assert.False(File.Exists(_replicas.PathOf("run.db")));
    }

    [Fact]
    public void An_adapter_that_exits_ends_the_command_with_its_last_request()
    {
        var outcome = _replicas.Run("protocol = engine, replicas = 2", "--engine", "false");

        Assert.Equal(3, outcome.Code);
        Assert.Contains("exited with code 1.\n  Its last request: {\"do\":\"hello\"", outcome.Error);
    }
}
