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

    private static readonly Dictionary<string, string> KeyOfParameter = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["application_name"] = "Application Name",
    };

    /// <summary>True of a malformed one too, which must not become the name of a file.</summary>
    public static bool IsMeant(string location) => Sign().IsMatch(location);

    public static NpgsqlConnectionStringBuilder Parse(string location)
    {
        try
        {
            var address = Scheme().IsMatch(location) ? FromUri(new Uri(location)) : new NpgsqlConnectionStringBuilder(location);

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

    private static NpgsqlConnectionStringBuilder FromUri(Uri uri)
    {
        if (uri.Scheme is not ("postgres" or "postgresql") || uri.Fragment != "" || uri.PathAndQuery.Contains('@'))
            throw new FormatException();
        var user = Array.ConvertAll(uri.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var address = new NpgsqlConnectionStringBuilder
        {
            Host = uri.IdnHost,
            Port = uri.Port > 0 ? uri.Port : NpgsqlConnection.DefaultPort,
            Database = uri.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(uri.AbsolutePath[1..]) : null,
            Username = user[0] == "" ? null : user[0],
            Password = user.ElementAtOrDefault(1),
        };
        foreach (var parameter in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (Array.ConvertAll(parameter.Split('=', 2), Uri.UnescapeDataString) is not [var key, var value])
                throw new FormatException();
            address[KeyOfParameter.GetValueOrDefault(key, key)] = key == "sslmode" ? value.Replace("-", "") : value;
        }

        return address;
    }

    [GeneratedRegex(@"://|^postgres(ql)?:|(^|[;\s])(host|server|port|database|dbname|user|username|user id|password|pwd|psw)\s*=",
        RegexOptions.IgnoreCase)]
    private static partial Regex Sign();

    [GeneratedRegex(@"^[\w+:]+://")]
    private static partial Regex Scheme();
}
