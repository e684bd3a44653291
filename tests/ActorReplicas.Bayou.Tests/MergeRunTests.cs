using ActorReplicas.Bayou.Tuples;

namespace ActorReplicas.Bayou.Tests;

public sealed class MergeRunTests
{
    private const string Doubling = """
        return [{ sql: "INSERT INTO results VALUES (?)", args: [2 * query("SELECT abs(n) AS n FROM inputs")[0].n] }]
        """;

    private static readonly DataCollection Collection =
        new(new Schema(["CREATE TABLE inputs (n); CREATE TABLE results (n); INSERT INTO inputs VALUES (1)"]));

    [Theory]
    [InlineData("1", true, 2L)]
    [InlineData("5", false, 10L)]
    [InlineData("-9223372036854775808", false, null)]
    public void A_redone_merge_is_reused_only_if_its_queries_give_the_same(string input, bool isReused, object result)
    {
        var body = new WriteBody([]) { Check = new(new("SELECT 1"), []), Merge = Doubling };
        var entry = new LogEntry(new Write(new WriteId(1, 0), body));
        using var store = new TupleStore(Collection.Schema);
        var first = Collection.Execute(entry, store);
        store.Undo([first.Undo]);
        store.Apply([new($"UPDATE inputs SET n = {input}")], SqlBudget.ForWrite());

        var again = Collection.Execute(entry, store, first.Merge);

        Assert.Equal(isReused, again.Merge == first.Merge);
        Assert.Equal(result, store.Query(new("SELECT max(n) FROM results"), SqlBudget.ForRead()).Rows[0][0]);
        Assert.Equal(result is null, again.Outcome.Failure?.Contains("line 1", StringComparison.Ordinal) == true);
    }
}
