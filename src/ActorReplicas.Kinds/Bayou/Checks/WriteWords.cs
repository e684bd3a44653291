using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou.Applications;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>Puts the content of writes into a few words, for stories.</summary>
internal static class WriteWords
{
    private const int LongestPart = 160;
    private const int MostListed = 3;

    /// <summary>What the client asked for: its data if it has any, since a template's SQL is the same each time.</summary>
    public static string Request(WriteBody write, Func<int, string> siteName) => write switch
    {
        { Heir: { } heir } => $"hand the primary's role over to {siteName(heir)}",
        _ when Registers.Describe(write) is { } step => Clip(step),
        { Revocation: { } revocation } => $"revoke '{revocation.Certificate.Name}'",
        { DataJson: { } data and not "{}" } => $"data {Clip(data)}",
        _ => Statements(write.Update),
    };

    public static string Cause(WriteBody write, FailedCheck conflict) =>
        $"its check finds {Rows(conflict.Found)} and expects {Rows(write.Check!.Expected)}";

    public static string Statements(IReadOnlyList<Statement> statements) => statements.Count == 0
        ? "nothing"
        : Clip(string.Join("; ", statements.Take(MostListed).Select(Describe))) + More(statements.Count, "statement");

    private static string Rows(IReadOnlyList<IReadOnlyList<object?>> rows) => rows.Count == 0
        ? "no rows"
        : Clip(string.Join(", ", rows.Take(MostListed).Select(SqlValues.DescribeRow))) + More(rows.Count, "row");

    private static string Describe(Statement statement)
    {
        var lines = statement.Sql.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var sql = string.Join(' ', lines);
        return statement.Args.Count == 0 ? sql : $"{sql} with {SqlValues.DescribeRow(statement.Args)}";
    }

    private static string More(int count, string noun) =>
        count > MostListed ? $" and {Words.Count(count - MostListed, $"more {noun}")}" : "";

    private static string Clip(string text) => text.Length <= LongestPart
        ? text
        : text[..(char.IsLowSurrogate(text[LongestPart]) ? LongestPart - 1 : LongestPart)] + "…";
}
