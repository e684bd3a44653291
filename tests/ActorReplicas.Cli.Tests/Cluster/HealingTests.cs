using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using ActorReplicas.Workers;
using CsCheck;

namespace ActorReplicas.Cli.Tests.Cluster;

/// <summary>Real workers on loopback, with Akka's timers shortened.</summary>
public sealed class HealingTests
{
    private const string Quick = """
        akka.cluster {
          gossip-interval = 200ms
          leader-actions-interval = 200ms
          unreachable-nodes-reaper-interval = 200ms
          periodic-tasks-initial-delay = 100ms
          retry-unsuccessful-join-after = 2s
          failure-detector { heartbeat-interval = 200ms, acceptable-heartbeat-pause = 2s }
        }
        """;

    private readonly ConcurrentQueue<string> _log = [];

    [Fact]
    public void A_worker_that_was_voted_out_joins_again_and_so_does_a_restarted_first_worker()
    {
        var first = Start(new(IPAddress.Loopback, 0));
        using var second = Start(new(IPAddress.Loopback, 0), first.Endpoint);
        using (first)
        {
            UntilTogether(first, second);

            // What the others do to a worker that has been paused for long.
            var old = second.Node;
            Akka.Cluster.Cluster.Get(first.Node.System).Down(first.Node.AddressOf(second.Endpoint));
            Until(() => second.Node != old);
            UntilTogether(first, second);
            Assert.Contains(_log, line => line.StartsWith("Joining again"));
        }

        // It was given no --join, and so knows nobody.
        Until(() => first.Node.System.WhenTerminated.IsCompleted);
        using var restarted = Start(first.Endpoint);
        UntilTogether(restarted, second);
        Assert.Contains(_log, line => line.StartsWith($"warning: the worker at {first.Endpoint} does not answer"));
    }

    [Fact]
    public void Of_two_clusters_exactly_one_yields() => Gen.Int[0, 99].ArrayUnique[2, 8].Check(200, ports =>
    {
        var all = Array.ConvertAll(ports, port => $"127.0.0.1:{port}");
        var split = 1 + (ports[0] % (all.Length - 1));
        Assert.NotEqual(MembershipActor.Yields(all[..split], all[split..]), MembershipActor.Yields(all[split..], all[..split]));
    });

    [Fact]
    public void A_worker_serves_through_a_forwarded_port()
    {
        using var outside = new TcpListener(IPAddress.Loopback, 0);
        outside.Start();
        var inside = FreePort();
        using var worker = new Worker(new(inside, 1) { PublicAddress = (IPEndPoint)outside.LocalEndpoint });
        _ = Forward(outside, inside);
        using var replicas = new Replicas();

        var outcome = replicas.Run("replicas = 2", "--workers", $"{outside.LocalEndpoint}", "--worker-wait", "1min");

        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
    }

    internal static void Until(Func<bool> isDone) => Assert.True(SpinWait.SpinUntil(isDone, TimeSpan.FromMinutes(2)));

    internal static void UntilTogether(Worker one, Worker other) => Until(() => new[] { one, other }.All(worker =>
        Akka.Cluster.Cluster.Get(worker.Node.System).State.Members
            .Where(member => member.Status == Akka.Cluster.MemberStatus.Up).Select(member => member.UniqueAddress).ToHashSet()
            .SetEquals([Identity(one), Identity(other)])));

    private static Akka.Cluster.UniqueAddress Identity(Worker worker) =>
        Akka.Cluster.Cluster.Get(worker.Node.System).SelfUniqueAddress;

    private static IPEndPoint FreePort()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return (IPEndPoint)socket.LocalEndPoint;
    }

    private static async Task Forward(TcpListener outside, IPEndPoint inside)
    {
        using var client = await outside.AcceptTcpClientAsync();
        using var server = new TcpClient();
        await server.ConnectAsync(inside);
        await Task.WhenAny(client.GetStream().CopyToAsync(server.GetStream()),
            server.GetStream().CopyToAsync(client.GetStream()));
    }

    private Worker Start(IPEndPoint listen, params IPEndPoint[] join) =>
        new(new(listen, 1) { Join = join, Tuning = Quick, Log = _log.Enqueue });
}
