using ActorReplicas.Bayou.Tuples;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou;

/// <summary>
/// A merge procedure in C#: it returns the statements to apply instead of a write's update. It runs outside the sandbox, on
/// several threads and many times for one write, so it must depend on nothing but <paramref name="context"/>, and must end.
/// An exception fails the write.
/// </summary>
/// <param name="context">The write's data and the replica's tables.</param>
public delegate IEnumerable<Statement> MergeProcedure(MergeContext context);

/// <summary>All that a merge procedure may depend on.</summary>
public sealed class MergeContext
{
    private readonly Func<Statement, QueryResult> _query;

    internal MergeContext(JToken data, Func<Statement, QueryResult> query)
    {
        Data = data;
        _query = query;
    }

    /// <summary>A copy of the write's <c>data</c>.</summary>
    public JToken Data { get; }

    /// <summary>Queries the tables as they are just before the write. Each row maps column names to values.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, object?>> Query(string sql, params object?[] args)
    {
        var (columns, rows) = _query(new(sql, args));
        return [.. rows.Select(row =>
        {
            var named = new OrderedDictionary<string, object?>();
            foreach (var (column, value) in columns.Zip(row))
                named[column] = value;
            return named;
        })];
    }
}
