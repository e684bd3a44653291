using System.Text;
using ActorReplicas.Bayou;
using ActorReplicas.Protocols;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou.Applications;

/// <summary>JSON values by key, in the table of the <c>registers</c> application. The last write in the log wins.</summary>
internal static class Registers
{
    public const string Name = "registers";

    private const string PutSql = "INSERT INTO registers VALUES (?, ?) ON CONFLICT DO UPDATE SET value = excluded.value";
    private const string DeleteSql = "DELETE FROM registers WHERE key = ?";

    public static WriteBody Put(string key, JToken value) => new([new(PutSql, key, ToColumn(value))]) { Item = key };

    public static WriteBody Delete(string key) => new([new(DeleteSql, key)]) { Item = key, Size = 0 };

    public static Statement Get(string key) => new("SELECT value FROM registers WHERE key = ?", key);

    /// <summary>A put or a delete in the words of its step, or null for any other write.</summary>
    public static string? Describe(WriteBody write) => write.Update switch
    {
        [{ Sql: PutSql, Args: [_, var value] }] when write.Item is { } key => $"put {key} = {ToJson(value)}",
        [{ Sql: DeleteSql }] when write.Item is { } key => $"delete {key}",
        _ => null,
    };

    /// <summary>The canonical JSON of a stored value.</summary>
    public static string ToJson(object? column)
    {
        var text = column is byte[] digits ? Encoding.UTF8.GetString(digits) : column as string;
        try
        {
            return JsonValues.Canonical(text is null ? new JValue(column as ValueType) : JsonValues.Parse(text));
        }
        catch (JsonReaderException)
        {
            // A write's own SQL can put any text there.
            return JsonValues.Canonical(text!);
        }
    }

    // Numbers stay numbers for the application's own SQL. The column would round an integer too long for it, unless it is a blob.
    private static object ToColumn(JToken value) => value switch
    {
        JValue { Value: (long or double) and var number } => number,
        JValue { Type: JTokenType.Integer } => Encoding.UTF8.GetBytes(JsonValues.Compact(value)),
        _ => JsonValues.Compact(value),
    };
}
