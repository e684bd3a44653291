using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou;

/// <summary>A replica's tables and log, for reports and <c>inspect</c>.</summary>
internal static class ReplicaPicture
{
    public static JObject Of(BayouReplica replica, Schema schema, Func<int, string> siteName, int most)
    {
        var picture = new JObject();
        foreach (var table in schema.Tables)
        {
            var (columns, rows) = replica.Views.Query(new(table.SelectSome, most + 1L), View.Full);
            picture[$"table {table.Name}"] =
                new JArray(rows.Select((row, index) => index < most ? SqlValues.DescribeNamed(columns, row) : "and more"));
        }

        var log = replica.Log;
        var earlier = log.Knowledge.Commits - Math.Min(log.Committed.Count, most);
        picture["committed"] = new JArray(log.CommittedAfter(earlier)
            .Select(entry => $"{entry.Number}. {entry.Write.Describe(siteName)}{(entry.IsRejected ? ", rejected" : "")}"));
        if (earlier > 0)
            ((JArray)picture["committed"]!).AddFirst($"{Words.Count(earlier, "earlier write")}, {log.Omitted} of them truncated");
        picture["tentative"] = new JArray(log.Tentative.Take(most).Select(write => write.Describe(siteName)));
        if (log.Tentative.Count > most)
            ((JArray)picture["tentative"]!).Add($"and {log.Tentative.Count - most} more");
        if (log.Appointment is { } appointment)
            picture["primary"] = $"{siteName(appointment.Site)}, after commit {appointment.Number}";
        picture["knowledge"] = log.Knowledge.Describe(siteName);
        return picture;
    }

    /// <summary>The log and every table, or in their place the result of a query.</summary>
    public static Listing[] Listings(BayouReplica replica, Schema schema, Func<int, string> siteName, string? query, View view)
    {
        List<LogEntry> entries = [.. replica.Log.After(replica.Log.Omitted)];
        var log = Listing.Of("log", ["commit", "state", "write"], entries, entry =>
        [
            entry.Number > 0 ? entry.Number : null,
            entry.IsRejected ? "rejected" : entry.Number > 0 ? "committed" : "tentative",
            entry.Write.Describe(siteName),
        ]);

        // Without a merge procedure's code the tables would be wrong.
        if (entries.Select(entry => entry.Write.Body.Procedure).FirstOrDefault(name => name is not null) is { } procedure)
        {
            return query is null ? [log] : throw new WrongStoreException(
                $"the store cannot be queried: its log names the merge procedure {Words.Quote(procedure)}, whose code it lacks.");
        }

        return query is null
            ? [log, .. schema.Tables.Select(table => Whole(table.Name))]
            : [ResultOf("query", replica, query, view)];

        Listing Whole(string table) =>
            ResultOf($"table {table}", replica, $"SELECT * FROM \"{table.Replace("\"", "\"\"")}\"", view);
    }

    private static Listing ResultOf(string name, BayouReplica replica, string query, View view)
    {
        try
        {
            var result = replica.Views.Query(new(query), view);
            return Listing.Of(name, result.Columns, result.Rows, row => row.Select(SqlValues.ToPlainJson));
        }
        catch (WriteFailure failure)
        {
            throw new WrongStoreException(
                $"the {name} cannot be read: {failure.Message}. Try a --query that is right and asks for less.");
        }
    }
}
