using System.Collections.Concurrent;
using System.Net;
using Akka.Actor;

namespace ActorReplicas.Workers;

internal sealed record WorkerSettings(IPEndPoint Listen, int Slots)
{
    /// <summary>Workers whose cluster it joins. Until one answers, it is a cluster of its own.</summary>
    public IReadOnlyList<IPEndPoint> Join { get; init; } = [];

    /// <summary>The address by which the others reach it, if that is not the one that it listens on.</summary>
    public IPEndPoint? PublicAddress { get; init; }

    public Tls? Tls { get; init; }

    public string Release { get; init; } = Wire.Release;

    public Action<string> Log { get; init; } = _ => { };

    /// <summary>Akka settings that replace those of cluster.conf.</summary>
    public string Tuning { get; init; } = "";
}

/// <summary>
/// A member of the cluster. An actor system can join only once, so to join again the worker starts a new one on the same port.
/// Runs have threads of their own, so that they never keep Akka from its heartbeats.
/// </summary>
internal sealed class Worker : IDisposable
{
    private static readonly TimeSpan BetweenBinds = TimeSpan.FromSeconds(1);

    private readonly BlockingCollection<Action> _work = [];
    private readonly Lock _gate = new();
    private readonly WorkerSettings _settings;
    private readonly IPEndPoint _listen;
    private bool _isDisposed;

    public Worker(WorkerSettings settings)
    {
        _settings = settings;
        Node = Start(settings.Listen, settings.Join, settings.Join);
        Endpoint = Node.EndpointOf(Node.System.Provider.DefaultAddress)!;
        _listen = settings.Listen.Port == 0 ? Endpoint : settings.Listen;
        for (var slot = 0; slot < settings.Slots; slot++)
            new Thread(Serve) { IsBackground = true }.Start();
    }

    public Node Node { get; private set; }

    public IPEndPoint Endpoint { get; }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            Node.Dispose();
        }

        _work.CompleteAdding();
    }

    private Node Start(IPEndPoint listen, IReadOnlyList<IPEndPoint> seeds, IReadOnlyList<IPEndPoint> known)
    {
        var node = new Node(
            Node.ClusterName, ProviderSelection.Cluster.Instance, listen, _settings.Tls, _settings.PublicAddress,
            _settings.Tuning);
        Action<Action> startWork = _work.Add;
        Action<Rejoining> rejoin = reason => new Thread(() => Rejoin(reason)) { IsBackground = true }.Start();
        node.System.ActorOf(Props.Create(() => new WorkerActor(_settings, startWork)), WorkerActor.Name);
        node.System.ActorOf(Props.Create(() => new MembershipActor(node, _settings, known, rejoin)), MembershipActor.Name);

        // First in its own list, a worker begins a cluster if no other answers.
        var cluster = Akka.Cluster.Cluster.Get(node.System);
        cluster.JoinSeedNodes([.. seeds.Select(node.AddressOf).Prepend(cluster.SelfAddress).Distinct()]);
        return node;
    }

    private void Rejoin(Rejoining rejoining)
    {
        _settings.Log($"Joining again, because {rejoining.Reason}. Any runs under way here are given out again.");
        for (var attempt = 0; !TryRestart(rejoining, isQuiet: attempt != 1); attempt++)
            Thread.Sleep(BetweenBinds);
    }

    // The old system may take a moment to let go of the port.
    private bool TryRestart(Rejoining rejoining, bool isQuiet)
    {
        lock (_gate)
        {
            try
            {
                Node.Dispose();
                Node = _isDisposed ? Node : Start(_listen, rejoining.Seeds, rejoining.Known);
                return true;
            }
            catch (IOException failure)
            {
                if (!isQuiet)
                    _settings.Log($"warning: {failure.Message} The worker keeps trying.");
                return false;
            }
        }
    }

    private void Serve()
    {
        foreach (var work in _work.GetConsumingEnumerable())
            work();
    }
}
