using System.Globalization;
using System.Text.RegularExpressions;
using ActorReplicas.Emulator.Storage;
using Npgsql;

namespace ActorReplicas.Storage.Sql;

/// <summary>Reads a URI as libpq does. <see cref="Uri"/> cannot, since the host may be missing, a folder or a list.</summary>
internal static partial class PostgresUri
{
    private static readonly string[] SocketFolders = ["/var/run/postgresql", "/tmp"];

    private static readonly Dictionary<string, string> KeyOfParameter = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslnegotiation"] = "SSL Negotiation",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["application_name"] = "Application Name",
        ["client_encoding"] = "Client Encoding",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    // These tune the connection, and change neither where it goes nor how safe it is.
    private static readonly string[] Ignored =
        ["keepalives", "keepalives_count", "tcp_user_timeout", "fallback_application_name", "sslcompression", "sslsni"];

    // The driver cannot do what these ask.
    private static readonly string[] Unsupported =
    [
        "hostaddr", "service", "require_auth", "requirepeer", "load_balance_hosts", "replication", "sslcrl", "sslcrldir",
        "sslcertmode", "ssl_min_protocol_version", "ssl_max_protocol_version", "gsslib", "gssdelegation",
    ];

    /// <exception cref="FormatException">It is not such a URI.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string location)
    {
        var parts = Parts().Match(location) is { Success: true } match ? match.Groups : throw new FormatException();
        var address = new NpgsqlConnectionStringBuilder
        {
            Database = Decoded(parts["database"]),
            Username = Decoded(parts["user"]),
            Password = Decoded(parts["password"]),
        };
        var hosts = parts["host"].Captures.Select(host => Uri.UnescapeDataString(host.Value)).ToArray();
        var ports = parts["port"].Captures.Select(port => port.Value.TrimStart(':')).ToArray();
        foreach (var parameter in parts["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (Array.ConvertAll(parameter.Split('=', 2), Uri.UnescapeDataString) is not [var key, var value])
                throw new FormatException();
            if (key == "host")
                hosts = value.Split(',');
            else if (key == "port")
                ports = value.Split(',');
            else
                Set(address, key, value);
        }

        SetHosts(address, hosts, ports);
        return address;
    }

    private static string? Decoded(Group part) => part.Length == 0 ? null : Uri.UnescapeDataString(part.Value);

    private static void Set(NpgsqlConnectionStringBuilder address, string key, string value)
    {
        if (Unsupported.Contains(key))
            throw new WrongStoreException($"the store's URI has the parameter {key}, which is not supported. Remove it.");
        if ((key, value) is ("sslrootcert", "system"))
            address.SslMode = SslMode.VerifyFull;
        else if (!Ignored.Contains(key))
            address[KeyOfParameter.GetValueOrDefault(key, key)] = key == "sslmode" ? value.Replace("-", "") : value;
    }

    private static void SetHosts(NpgsqlConnectionStringBuilder address, string[] hosts, string[] ports)
    {
        if (ports.Length != 1 && ports.Length != hosts.Length)
            throw new FormatException();
        var numbers = Array.ConvertAll(
            ports, port => port == "" ? NpgsqlConnection.DefaultPort : ushort.Parse(port, CultureInfo.InvariantCulture));
        var names = Array.ConvertAll(hosts, host => host == "" ? DefaultHost() : host);
        address.Port = numbers[0];
        if (numbers.Distinct().Count() > 1)
            names = [.. names.Zip(numbers, (name, port) => $"{name}:{port}")];

        // The driver tests a server's role only when it has a list to choose from.
        if (names is [var only] && address.TargetSessionAttributes is not (null or "any"))
            names = [only, only];
        address.Host = names is [var one] ? one.Trim('[', ']') : string.Join(',', names);
    }

    private static string DefaultHost() => Environment.GetEnvironmentVariable("PGHOST")
        ?? (OperatingSystem.IsWindows() ? null : Array.Find(SocketFolders, Directory.Exists))
        ?? "localhost";

    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^:@/?#]*)(:(?<password>[^@/?#]*))?@)?"
        + @"(?<host>\[[^\]]*\]|[^:,@/?#]*)(?<port>(:[0-9]*)?)(,(?<host>\[[^\]]*\]|[^:,@/?#]+)(?<port>(:[0-9]*)?))*"
        + @"(/(?<database>[^@?#]*))?(\?(?<query>[^#]*))?$",
        RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase)]
    private static partial Regex Parts();
}
