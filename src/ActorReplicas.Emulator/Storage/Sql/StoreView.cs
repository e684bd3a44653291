using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Emulator.Actors;
using ActorReplicas.Protocols;
using ActorReplicas.Protocols.VersionVectors;
using ActorReplicas.Protocols.WinFs;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage.Sql;

/// <summary>Something that a replica holds, as a table whose rows are worked out as they are read.</summary>
internal sealed record Listing(string Name, IReadOnlyList<string> Columns, long Count, IEnumerable<IEnumerable<JToken?>> Rows)
{
    public static Listing Of<T>(
        string name, IReadOnlyList<string> columns, IReadOnlyCollection<T> entries, Func<T, IEnumerable<JToken?>> row) =>
        new(name, columns, entries.Count, entries.Select(row));
}

internal sealed record StoredReplica(
    string Name, string Identity, bool IsRetired, string? Knowledge, IReadOnlyList<Listing> Listings);

/// <summary>
/// A store as it was at one moment, for looking at. Its replicas are rebuilt by the code that recovers them in a run.
/// </summary>
internal sealed class StoreView
{
    private static readonly IProtocol[] ItemProtocols = [WinFsProtocol.Correct, new VersionVectorProtocol()];

    private readonly RowTable _rows;
    private readonly SiteNames _sites;
    private readonly DataCollection? _collection;

    public StoreView(string location)
    {
        using var database = Database.At(location);
        (Header, _rows) = database.ReadAll();
        var run = new MemoryStore();
        run.Append([.. _rows.Read(Row.Run).Select(row => new Row(Row.Run, row.Key, row.Value))]);
        Record = RunRecord.Read(run, Header.Roster);
        _sites = new SiteNames(Header.Roster, Record.Owners);
        _collection = Header.Bayou?.ToCollection();
    }

    public StoreHeader Header { get; }

    public RunRecord Record { get; }

    /// <summary>For Bayou, a query takes the place of the log and the tables.</summary>
    /// <exception cref="WrongStoreException">The query cannot run.</exception>
    public StoredReplica Read(int replica, string? query = null, bool isCommittedView = false)
    {
        var name = Header.Roster[replica];
        var setup = new ReplicaSetup(_sites.SiteOf(replica), new ItemCatalog()) { Stored = _rows.Read(Row.Replica(name)) };
        var (knowledge, listings) =
            _collection is null ? ReadItems(setup) : ReadBayou(setup, query, isCommittedView ? View.Committed : View.Full);
        return new(
            name, _sites.NameOf(setup.Site), Record.Retired.Contains(replica), knowledge?.Describe(_sites.NameOf), listings);
    }

    private static Listing Answer(string name, BayouReplica replica, string query, View view)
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

    private (IKnowledge?, Listing[]) ReadItems(ReplicaSetup setup)
    {
        // The code of a user's protocol is not here.
        var protocol = Array.Find(ItemProtocols, known => known.Name == Header.Protocol);
        if (protocol?.CreateReplica(setup) is not IItemReplica replica)
            return (null, [Listing.Of("rows", ["key", "value"], setup.Stored, row => [row.Key, row.Value])]);
        List<ItemVersion> versions = [.. setup.Items.All.SelectMany(item => replica.Read(item))];
        return (replica.Knowledge, [Listing.Of("items", ["key", "version", "value"], versions, version =>
        [
            version.Item.Name, version.Id.Describe(_sites.NameOf),
            version.Content.Edits.Size > 0 ? version.Content.Describe(_sites.NameOf) : version.Content.Value,
        ])]);
    }

    private (IKnowledge?, Listing[]) ReadBayou(ReplicaSetup setup, string? query, View view)
    {
        using var replica = new BayouReplica(setup, _collection!);
        List<LogEntry> entries = [.. replica.Log.After(replica.Log.Omitted)];
        var log = Listing.Of("log", ["commit", "state", "write"], entries, entry =>
        [
            entry.Number > 0 ? entry.Number : null, entry.IsRejected ? "rejected" : entry.Number > 0 ? "committed" : "tentative",
            entry.Write.Describe(_sites.NameOf),
        ]);

        // Without a merge procedure's code the tables would be wrong.
        if (entries.Select(entry => entry.Write.Body.Procedure).FirstOrDefault(name => name is not null) is { } procedure)
        {
            return query is null ? (replica.Knowledge, [log]) : throw new WrongStoreException(
                $"the store cannot be queried: its log names the merge procedure {Words.Quote(procedure)}, whose code it lacks.");
        }

        return (replica.Knowledge, query is null
            ? [log, .. _collection!.Schema.Tables.Select(table => Whole(table.Name))]
            : [Answer("query", replica, query, view)]);

        Listing Whole(string table) =>
            Answer($"table {table}", replica, $"SELECT * FROM \"{table.Replace("\"", "\"\"")}\"", view);
    }
}
