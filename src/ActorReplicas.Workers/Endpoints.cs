using System.Globalization;
using System.Net;
using System.Net.Sockets;
using ActorReplicas.Hocon;

namespace ActorReplicas.Workers;

/// <summary>Reads <c>HOST:PORT</c>. Akka matches addresses as text, so every name becomes its IP address at both ends.</summary>
internal static class Endpoints
{
    public const int MostWorkers = 1000;

    public static List<IPEndPoint> ParseList(string option, string text, bool hasTls) =>
        text.Split(',') is { Length: <= MostWorkers } all
            ? [.. all.Select(one => Parse(option, one.Trim(), hasTls)).Distinct()]
            : throw new UsageException($"{option} takes at most {Words.Number(MostWorkers)} addresses.");

    /// <summary>An address that needs TLS and lacks it is refused before any name is looked up.</summary>
    public static IPEndPoint Parse(string option, string text, bool hasTls, int leastPort = 1, bool allowsAny = false)
    {
        var colon = text.LastIndexOf(':');
        if (colon < 1 || !ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            || port < leastPort
            || Uri.CheckHostName(text[..colon]) == UriHostNameType.Unknown)
        {
            throw new UsageException($"{option} takes HOST:PORT, such as 127.0.0.1:7400, and not {Words.Quote(text)}.");
        }

        var host = text[..colon];
        var address = host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? IPAddress.Loopback
            : IPAddress.TryParse(host, out var literal) ? literal
            : null;
        if (!IsAllowed(address, hasTls))
            throw new UsageException(
                $"{option}: {host} is not a loopback address, so it needs mutual TLS. See the --tls options.");
        if (!allowsAny && (IPAddress.Any.Equals(address) || IPAddress.IPv6Any.Equals(address)))
            throw new UsageException(
                $"{option}: {host} stands for every address. Give the one by which the others reach the worker, "
                + "or give a worker that as its --public-address.");
        return new IPEndPoint(address ?? LookUp(option, host), port);
    }

    public static bool IsAllowed(IPAddress? address, bool hasTls) =>
        hasTls || (address is not null && IPAddress.IsLoopback(address));

    private static IPAddress LookUp(string option, string host)
    {
        try
        {
            return Dns.GetHostAddresses(host).OrderBy(address => address.AddressFamily).FirstOrDefault()
                ?? throw new SocketException((int)SocketError.HostNotFound);
        }
        catch (SocketException failure)
        {
            throw new IOException($"{option}: {host} cannot be looked up: {failure.Message}.");
        }
    }
}
