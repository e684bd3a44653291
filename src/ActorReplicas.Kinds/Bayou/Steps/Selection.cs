using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou.Settings;

namespace ActorReplicas.Kinds.Bayou.Steps;

/// <summary>A step's <c>query</c>, <c>args</c> and <c>view</c>, and the <c>rows</c> that it expects, if any.</summary>
internal sealed record Selection(Statement Query, View View, IReadOnlyList<IReadOnlyList<object?>>? Expected)
{
    private const int RowsShown = 20;

    public static Selection Read(Section step, DataCollection collection, bool needsRows)
    {
        var query = SqlReader.ReadQuery(step);
        SqlReader.CheckQuery(step["query"], query, collection);
        var view = step["view"].IsSet ? step["view"].OneOf(Enum.GetValues<View>().Select(Word)) : null;
        return new(
            query,
            view is null ? View.Full : Enum.Parse<View>(view, ignoreCase: true),
            needsRows || step["rows"].IsSet ? SqlReader.ReadRows(step["rows"]) : null);
    }

    public static string Word(View view) => view.ToString().ToLowerInvariant();

    /// <summary>
    /// What is wrong with the rows, or null. From both views, each row ends with the name of those that have it.
    /// </summary>
    public string? Complaint(IReadOnlyList<TaggedRow> tagged, string replica)
    {
        List<IReadOnlyList<object?>> rows =
            [.. tagged.Select(row => View == View.Both ? [.. row.Values, Word(row.Views)] : row.Values)];
        var source = View == View.Both ? "both views" : $"the {Word(View)} view";
        return Expected is null || SqlValues.SameRows(rows, Expected)
            ? null
            : $"Expected {source} at {replica} to give {Show(Expected)}, but the query gives {Show(rows)}.";
    }

    private static string Show(IReadOnlyList<IReadOnlyList<object?>> rows) =>
        SqlValues.Describe(rows.Take(RowsShown)) +
        (rows.Count > RowsShown ? $" and {Words.Count(rows.Count - RowsShown, "more row")}" : "");
}
