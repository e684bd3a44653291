using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Tuples;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Bayou;

/// <summary>A replica's tables and log, for reports and <c>inspect</c>.</summary>
internal static class ReplicaPicture
{
    public static JObject Of(BayouReplica replica, Schema schema, Func<int, string> siteName, int most)
    {
        var picture = new JObject();
        foreach (var table in schema.Tables)
        {
            var rows = replica.Views.Query(new(table.SelectSome, most + 1L), View.Full).Rows;
            picture[$"table {table.Name}"] =
                new JArray(rows.Select((row, index) => index < most ? SqlValues.DescribeRow(row) : "and more"));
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
        picture["knowledge"] = log.Knowledge.Describe(siteName);
        return picture;
    }
}
