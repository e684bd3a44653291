using System.Collections.Concurrent;
using System.Net;
using Akka.Actor;

namespace ActorReplicas.Workers;

internal sealed record WorkerSettings(IPEndPoint Listen, int Slots)
{
    /// <summary>WorkerPool whose cluster it joins. With none it begins a cluster of its own.</summary>
    public IReadOnlyList<IPEndPoint> Join { get; init; } = [];

    public Tls? Tls { get; init; }

    public string Release { get; init; } = Wire.Release;

    public Action<string> Log { get; init; } = _ => { };
}

/// <summary>A member of the cluster. Runs have threads of their own, so that they never keep Akka from its heartbeats.</summary>
internal sealed class Worker : IDisposable
{
    private readonly BlockingCollection<Action> _work = [];

    public Worker(WorkerSettings settings)
    {
        Node = new Node(Node.ClusterName, ProviderSelection.Cluster.Instance, settings.Listen, settings.Tls);
        Action<Action> startWork = _work.Add;
        Node.System.ActorOf(Props.Create(() => new WorkerActor(settings, startWork)), WorkerActor.Name);
        for (var slot = 0; slot < settings.Slots; slot++)
            new Thread(Serve) { IsBackground = true }.Start();

        // First in its own list, a worker begins the cluster if no other answers. So all can be given the same list.
        var cluster = Akka.Cluster.Cluster.Get(Node.System);
        Endpoint = Node.EndpointOf(cluster.SelfAddress)!;
        cluster.JoinSeedNodes([.. settings.Join.DefaultIfEmpty(Endpoint).Select(Node.AddressOf)]);
    }

    public Node Node { get; }

    public IPEndPoint Endpoint { get; }

    public void Dispose()
    {
        Node.Dispose();
        _work.CompleteAdding();
    }

    private void Serve()
    {
        foreach (var work in _work.GetConsumingEnumerable())
            work();
    }
}
