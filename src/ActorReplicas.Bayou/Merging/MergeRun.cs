using ActorReplicas.Bayou.Tuples;

namespace ActorReplicas.Bayou;

/// <summary>
/// What a merge procedure asked, was told and returned. A script that is told the same returns the same, so a write that is
/// redone after a rollback seldom needs the interpreter.
/// </summary>
internal sealed class MergeRun
{
    private readonly List<(Statement Query, QueryResult Result)> _asked = [];

    /// <exception cref="WriteFailure">The procedure failed.</exception>
    public MergeRun(Merger merger, WriteBody write, TupleStore store, SqlBudget budget) => Revised = merger.Merge(write, query =>
    {
        var result = store.Query(query, budget);
        _asked.Add((query, result));
        return result;
    });

    /// <summary>The statements to apply instead of the update.</summary>
    public IReadOnlyList<Statement> Revised { get; }

    /// <summary>Asks the same again. Returns what is then left of the budget, or null unless it is told the same.</summary>
    public SqlBudget? Repeat(TupleStore store, SqlBudget budget)
    {
        var left = budget.Copy();
        try
        {
            return _asked.TrueForAll(asked => AreIdentical(asked.Result, store.Query(asked.Query, left))) ? left : null;
        }
        catch (WriteFailure)
        {
            // The script must run into this itself, so that the failure has its line.
            return null;
        }
    }

    private static bool AreIdentical(QueryResult before, QueryResult now) =>
        before.Rows.Count == now.Rows.Count && before.Rows.Zip(now.Rows).All(rows =>
            rows.First.Zip(rows.Second).All(values => IsSame(values.First, values.Second)));

    // A script can tell 0.0 from -0.0.
    private static bool IsSame(object? before, object? now) =>
        Equals(before, now) && (before is not double real || double.IsNegative(real) == double.IsNegative((double)now!));
}
