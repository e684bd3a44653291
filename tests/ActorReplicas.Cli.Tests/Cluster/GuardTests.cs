using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using System.Reflection;
using System.Runtime.Serialization;
using ActorReplicas.Cli.Commands;
using ActorReplicas.Cli.Options;
using ActorReplicas.Cli.Output;
using ActorReplicas.Hocon;
using ActorReplicas.Workers;
using Akka.Actor;
using Akka.Serialization;

namespace ActorReplicas.Cli.Tests.Cluster;

public sealed class GuardTests : IDisposable
{
    private const string Scenario = "replicas = 3, workload { kind = rounds, rounds = 2 }";

    private static readonly WorkerSettings AnyPort = new(new IPEndPoint(IPAddress.Loopback, 0), 1);

    private readonly Replicas _replicas = new();

    // Bound and not listening: the port is ours, and refuses connections.
    private readonly Socket _closed = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);

    public GuardTests() => _closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));

    /// <summary>Only the options are read here, so even a broken guard would bind and contact none of these.</summary>
    [Theory]
    [InlineData("192.0.2.1:7400", "needs mutual TLS")]
    [InlineData("[2001:db8::1]:7400", "needs mutual TLS")]
    [InlineData("0.0.0.0:7400", "needs mutual TLS")]
    [InlineData("127.0.0.1", "takes HOST:PORT")]
    [InlineData("127.0.0.1:70000", "takes HOST:PORT")]
    [InlineData("", "takes HOST:PORT")]
    public void An_address_off_loopback_or_malformed_is_refused(string address, string cause)
    {
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null);
        var (worker, run, workers) = (new WorkerCommand(terminal), new Command("run"), new WorkersOption());
        workers.Options.ToList().ForEach(run.Add);
        Assert.Contains(cause, Assert.Throws<UsageException>(() => worker.Settings(worker.Parse(["--listen", address]))).Message);
        Assert.Contains(cause, Assert.Throws<UsageException>(() => worker.Settings(worker.Parse(["--join", address]))).Message);
        Assert.Contains(
            cause, Assert.Throws<UsageException>(() => workers.Connect(run.Parse(["--workers", address]), terminal)).Message);
        Assert.Equal(IPAddress.Loopback, worker.Settings(worker.Parse([])).Listen.Address);
    }

    [Theory]
    [InlineData("--store", "the process that does the run")]
    [InlineData("--trace", "not events")]
    [InlineData("--report", "not events")]
    public void What_needs_the_run_in_this_process_is_refused(string option, string reason)
    {
        var outcome = _replicas.Run(Scenario, "--workers", $"{_closed.LocalEndPoint}", option, _replicas.PathOf("made"));
        Assert.Equal(2, outcome.Code);
        Assert.Contains(reason, outcome.Error);
        Assert.Single(Directory.GetFiles(_replicas.Folder));
    }

    [Fact]
    public void A_users_code_is_not_sent()
    {
        var (run, workers) = (new Command("run") { new Option<string[]>("--assembly") }, new WorkersOption());
        workers.Options.ToList().ForEach(run.Add);
        var arguments = run.Parse(["--workers", $"{_closed.LocalEndPoint}", "--assembly", "mine.dll"]);
        Assert.Contains("loads no code", Assert.Throws<UsageException>(() => workers.Connect(arguments, null)).Message);
    }

    [Fact]
    public void With_no_worker_the_command_ends_with_3()
    {
        var outcome = _replicas.Run(Scenario, "--workers", $"{_closed.LocalEndPoint}", "--worker-wait", "500ms");
        Assert.Equal((3, ""), (outcome.Code, outcome.Out));
        Assert.Matches("no worker answered at .* Nothing finished", outcome.Error);
    }

    [Fact]
    public void A_worker_of_another_release_is_refused_and_so_is_its_port()
    {
        using var worker = new Worker(AnyPort with { Release = "0.9.0" });
        var outcome = _replicas.Run(Scenario, "--workers", $"{worker.Endpoint}", "--worker-wait", "2min");
        Assert.Equal(3, outcome.Code);
        Assert.Contains("is of release 0.9.0", outcome.Error);
        Assert.Contains(
            "cannot listen", Assert.Throws<IOException>(() => new Worker(AnyPort with { Listen = worker.Endpoint })).Message);
    }

    [Fact]
    public void A_worker_deserializes_only_our_messages_and_membership()
    {
        using var worker = new Worker(AnyPort);
        var serialization = worker.Node.System.Serialization;
        var all = (IReadOnlyDictionary<int, Serializer>)typeof(Serialization)
            .GetField("_serializersById", BindingFlags.NonPublic | BindingFlags.Instance).GetValue(serialization);
        Assert.Equal(["ClusterMessageSerializer", "Gate", "MessageSerializer"],
            all.Values.Select(one => one.GetType().Name).Distinct().Order());

        foreach (var message in new object[] { "text", new Uri("file:///x"), PoisonPill.Instance, new byte[1] })
        {
            Assert.Throws<SerializationException>(() => RoundTrip(message));
            Assert.Throws<SerializationException>(
                () => RoundTrip(new ActorSelectionMessage(message, [new SelectChildName("user")])));
        }

        var envelope = new ActorSelectionMessage(new Bye(1), [new SelectChildName("user")]);
        Assert.Throws<SerializationException>(() => RoundTrip(new ActorSelectionMessage(envelope, envelope.Elements)));
        Assert.Equal(new Bye(1), ((ActorSelectionMessage)RoundTrip(envelope)).Message);
        Assert.Equal(new Bye(1), RoundTrip(new Bye(1)));
        Assert.Throws<SerializationException>(
            () => serialization.Deserialize("{}"u8.ToArray(), MessageSerializer.Id, "System.Uri"));
        Assert.Equal(new Bye(2),
            serialization.Deserialize("""{"$type":"System.Uri","Session":2}"""u8.ToArray(), MessageSerializer.Id, "Bye"));

        object RoundTrip(object message) => serialization.FindSerializerFor(message) is var serializer
            ? serialization.Deserialize(
                serializer.ToBinary(message), serializer.Identifier, Serialization.ManifestFor(serializer, message))
            : null;
    }

    [Theory]
    [InlineData("include required(\"on-disk.conf\")")]
    [InlineData("name = ${PATH}")]
    public void A_job_sees_nothing_of_the_workers_own_files_or_environment(string text)
    {
        _replicas.Write("on-disk.conf", Scenario);
        var path = _replicas.PathOf("sent.conf");
        var job = new Job(path, [], new() { [path] = System.Text.Encoding.UTF8.GetBytes(text) }, [], IsStress: false);
        Assert.Throws<InputException>(() => job.Prepare(default));
        Assert.Equal(0, Replicas.Call("check", _replicas.Write("sent.conf", text.Replace("name", "description"))).Code);
    }

    public void Dispose()
    {
        _closed.Dispose();
        _replicas.Dispose();
    }
}
