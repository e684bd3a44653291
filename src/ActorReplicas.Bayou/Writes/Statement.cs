using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou;

/// <summary>One SQL statement, with the values of its <c>?</c> placeholders.</summary>
public sealed class Statement
{
    /// <summary>Makes a statement. A value is null, a number, a Boolean, a string, a byte array or a JSON value.</summary>
    /// <exception cref="ArgumentException">A value is of another type.</exception>
    public Statement(string sql, params object?[] args)
    {
        Sql = sql;
        Args = Array.ConvertAll(args ?? [null], SqlValues.From);
    }

    /// <summary>The statement's text.</summary>
    public string Sql { get; }

    /// <summary>
    /// The values, each null or a <see cref="long"/>, <see cref="double"/>, <see cref="string"/> or byte array.
    /// </summary>
    public IReadOnlyList<object?> Args { get; }

    internal ulong MixedInto(ulong hash) => Args.Aggregate(StableHash.Mix(hash, Sql), SqlValues.Mix);

    internal JToken ToJson() => Args.Count == 0 ? Sql : new JObject { ["sql"] = Sql, ["args"] = SqlValues.ToJson(Args) };

    /// <summary>Reads an SQL string or <c>{ sql, args }</c>.</summary>
    internal static Statement FromJson(JToken json) => json switch
    {
        JValue { Value: string sql } => new(sql),
        JObject fields when fields["sql"] is JValue { Value: string sql } && fields["args"] is null or JArray &&
                            fields.Properties().All(field => field.Name is "sql" or "args") =>
            new(sql, SqlValues.RowFromJson(fields["args"] ?? new JArray())),
        _ => throw new WriteFailure("a statement must be an SQL string or { sql, args }, where args is a list"),
    };
}
