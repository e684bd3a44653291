using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using Akka.Actor;
using Akka.Remote;

namespace ActorReplicas.Workers;

/// <summary>A command is a client of the cluster and not a member, so its coming and going disturbs nothing there.</summary>
internal sealed class AkkaPost : IPost, IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1) / Coordinator.TicksPerSecond;

    private readonly BlockingCollection<(IPEndPoint, Message?)> _arrived = [];
    private readonly Stopwatch _sinceTick = Stopwatch.StartNew();
    private readonly CancellationToken _cancellation;
    private readonly Node _node;
    private readonly IActorRef _inbox;

    public AkkaPost(Tls? tls, CancellationToken cancellation)
    {
        // Commands on different machines can have the same loopback address and port, so the name tells them apart.
        var name = $"command-{RandomNumberGenerator.GetHexString(16, lowercase: true)}";
        _node = new Node(name, ProviderSelection.Remote.Instance, new(IPAddress.Loopback, 0), tls);
        _cancellation = cancellation;
        _inbox = _node.System.ActorOf(Props.Create(() => new Inbox(_arrived)), "inbox");
        _node.System.EventStream.Subscribe(_inbox, typeof(DisassociatedEvent));
    }

    public void Send(IPEndPoint worker, Message message) => _node.ActorAt(worker, WorkerActor.Name).Tell(message, _inbox);

    public (IPEndPoint Worker, Message? Message)? Receive()
    {
        if ((int)(Tick - _sinceTick.Elapsed).TotalMilliseconds is > 0 and var left
            && _arrived.TryTake(out var arrival, left, _cancellation))
            return arrival;
        _cancellation.ThrowIfCancellationRequested();
        _sinceTick.Restart();
        return null;
    }

    public void Dispose() => _node.Dispose();

    private sealed class Inbox(BlockingCollection<(IPEndPoint, Message?)> arrived) : UntypedActor
    {
        protected override void OnReceive(object message)
        {
            if (message is Message or DisassociatedEvent
                && Node.EndpointOf((message as DisassociatedEvent)?.RemoteAddress ?? Sender.Path.Address) is { } worker)
            {
                arrived.Add((worker, message as Message));
            }
        }
    }
}
