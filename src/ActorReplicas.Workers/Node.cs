using System.Net;
using System.Net.Sockets;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Hocon;
using Akka.Actor;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;

namespace ActorReplicas.Workers;

/// <summary>The actor system at either end, and the mapping between its addresses and plain ones.</summary>
internal sealed class Node : IDisposable
{
    public const string ClusterName = "workers";

    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(1);

    public Node(
        string name, ProviderSelection provider, IPEndPoint listen, Tls? tls, IPEndPoint? reachedAt = null, string tuning = "")
    {
        var transport = $$"""
            akka.remote.dot-netty.tcp {
              hostname = "{{listen.Address}}"
              port = {{listen.Port}}
              public-hostname = "{{reachedAt?.Address}}"
              public-port = {{reachedAt?.Port ?? 0}}
              enable-ssl = {{(tls is null ? "off" : "on")}}
            }
            {{tuning}}
            """;
        var config = ConfigurationFactory.ParseString(transport)
            .WithFallback(ConfigurationFactory.ParseString(ConfigFile.Text<Node>("cluster.conf")))
            .WithFallback(ConfigurationFactory.ParseString(Emulation.AkkaSettings));
        var setup = BootstrapSetup.Create().WithConfig(config).WithActorRefProvider(provider).And(Gate.Setup());
        if (tls is not null)
        {
            setup = setup.And(new DotNettySslSetup(
                tls.Certificate, suppressValidation: false, requireMutualAuthentication: true, validateCertificateHostname: false,
                (peer, _, _, _, _) => tls.Trusts(peer)));
        }

        try
        {
            System = (ExtendedActorSystem)ActorSystem.Create(name, setup);
        }
        catch (Exception failure) when (SocketFailureIn(failure) is { } cause)
        {
            throw new IOException($"cannot listen on {listen}: {cause.Message}.");
        }

        // A failed handshake makes Akka start its shutdown, which leaves the cluster. That runs only once, so this uses it up
        // on its last phase, which cluster.conf has emptied.
        CoordinatedShutdown.Get(System).Run(CoordinatedShutdown.UnknownReason.Instance,
            CoordinatedShutdown.PhaseActorSystemTerminate);
    }

    public ExtendedActorSystem System { get; }

    public static IPEndPoint? EndpointOf(Address address) =>
        IPAddress.TryParse(address.Host, out var host) ? new(host, address.Port!.Value) : null;

    public Address AddressOf(IPEndPoint worker) => new(
        System.Provider.DefaultAddress.Protocol, ClusterName,
        worker.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{worker.Address}]" : worker.Address.ToString(), worker.Port);

    public IActorRef ActorAt(IPEndPoint worker, string name) =>
        System.Provider.ResolveActorRef(new RootActorPath(AddressOf(worker)) / "user" / name);

    public void Dispose() => System.Terminate().Wait(Farewell);

    private static SocketException? SocketFailureIn(Exception? failure) =>
        failure is null ? null : failure as SocketException ?? SocketFailureIn(failure.InnerException);
}
