using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou.Tuples;

/// <summary>A table's whole rows, as <see cref="Table"/> defines them.</summary>
internal sealed record TableRows(string Name, IReadOnlyList<IReadOnlyList<object?>> Rows);

/// <summary>An immutable copy of every table, row ids and sequences included.</summary>
internal sealed class Snapshot(IReadOnlyList<TableRows> tables)
{
    private readonly Lazy<long> _bytes = new(() => tables.SelectMany(table => table.Rows).Sum(SqlValues.JsonLength));

    public IReadOnlyList<TableRows> Tables { get; } = tables;

    /// <summary>The length of its rows as JSON.</summary>
    public long Bytes => _bytes.Value;

    /// <summary>Equal for equal data, and sensitive to each value's type.</summary>
    public ulong Fingerprint { get; } = tables.Aggregate(0UL, (hash, table) =>
        table.Rows.SelectMany(row => row).Aggregate(StableHash.Mix(hash, table.Name), SqlValues.Mix));

    public JObject ToJson() => new(Tables.Select(table => new JProperty(table.Name, SqlValues.ToJson(table.Rows))));

    public static Snapshot FromJson(JToken json) =>
        new([.. ((JObject)json).Properties().Select(table => new TableRows(table.Name, SqlValues.RowsFromJson(table.Value)))]);
}
