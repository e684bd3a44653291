using System.Text.RegularExpressions;
using ActorReplicas.Emulator.Storage;
using Npgsql;

namespace ActorReplicas.Storage.Sql;

/// <summary>
/// Reads a connection string or a URI. No error repeats any of it, since in a malformed one a password could be anywhere.
/// </summary>
internal static partial class PostgresAddress
{
    private const int SecondsToConnect = 5;

    /// <summary>True of a malformed one too, which must not become the name of a file.</summary>
    public static bool IsMeant(string location) => Sign().IsMatch(location);

    public static NpgsqlConnectionStringBuilder Parse(string location)
    {
        try
        {
            var address = Scheme().IsMatch(location) ? PostgresUri.Parse(location) : new NpgsqlConnectionStringBuilder(location);

            // With a semicolon missing, the next key and its value end up in one of the names that messages show.
            if (string.IsNullOrEmpty(address.Host)
                || $"{address.Host}{address.Database}{address.Username}{address.SearchPath}".Contains('='))
                throw new FormatException();
            if (!address.ShouldSerialize("Timeout"))
                address.Timeout = SecondsToConnect;
            return address;
        }
        catch (Exception failure)
            when (failure is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw new WrongStoreException(
                "the store's connection string cannot be read. Write \"Host=HOST;Database=NAME;Username=USER\" "
                + "or postgres://USER@HOST:PORT/NAME, with any special characters in a URI percent-encoded.");
        }
    }

    /// <summary>The hosts, with their ports.</summary>
    public static string Place(NpgsqlConnectionStringBuilder address) => string.Join(',', address.Host!.Split(',').Distinct()
        .Select(host => HasPort().IsMatch(host) ? host : $"{host}:{address.Port}"));

    [GeneratedRegex(@"^([^:]*|\[.*\]):[0-9]+$")]
    private static partial Regex HasPort();

    [GeneratedRegex(@"://|^postgres(ql)?:|(^|[;\s])(host|server|port|database|dbname|user|username|user id|password|pwd|psw)\s*=",
        RegexOptions.IgnoreCase)]
    private static partial Regex Sign();

    [GeneratedRegex(@"^[\w+:]+://")]
    private static partial Regex Scheme();
}
