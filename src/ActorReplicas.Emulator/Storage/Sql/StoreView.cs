using ActorReplicas.Emulator.Actors;
using ActorReplicas.Protocols;
using ActorReplicas.Protocols.VersionVectors;
using ActorReplicas.Protocols.WinFs;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage.Sql;

/// <summary>A store as it was at one moment, for looking at. Its replicas are rebuilt by the code that recovers them in a run.</summary>
internal sealed class StoreView
{
    private readonly RowTable _rows;
    private readonly SiteNames _sites;

    public StoreView(string location)
    {
        using var database = Database.At(location);
        (Header, _rows) = database.ReadAll();
        var run = new MemoryStore();
        run.Append([.. _rows.Read(Row.Run).Select(row => new Row(Row.Run, row.Key, row.Value))]);
        Record = RunRecord.Read(run, Header.Roster);
        _sites = new SiteNames(Header.Roster, Record.Owners);
    }

    public StoreHeader Header { get; }

    public RunRecord Record { get; }

    /// <summary>Each list stops at <paramref name="most"/> entries, and <c>counts</c> has its full length.</summary>
    public JObject Describe(int replica, int most)
    {
        var setup = SetupOf(replica);
        var state = new JObject
        {
            ["name"] = Header.Roster[replica],
            ["identity"] = _sites.NameOf(setup.Site),
            ["retired"] = Record.Retired.Contains(replica),
            ["knowledge"] = null,
            ["counts"] = new JObject(),
        };
        IProtocol[] known = [WinFsProtocol.Correct, new VersionVectorProtocol()];
        if (Array.Find(known, protocol => protocol.Name == Header.Protocol)?.CreateReplica(setup) is IItemReplica items)
        {
            state["knowledge"] = items.Knowledge.Describe(_sites.NameOf);
            AddList("items", [.. setup.Items.All.SelectMany(item => items.Read(item))], Describe);
        }
        else
        {
            // A user's protocol, whose code is not here.
            AddList("rows", [.. setup.Stored], row => new JObject { ["key"] = row.Key, ["value"] = row.Value });
        }

        return state;

        void AddList<T>(string name, IReadOnlyCollection<T> entries, Func<T, JObject> describe) =>
            (state["counts"]![name], state[name]) = (entries.Count, new JArray(entries.Take(most).Select(describe)));
    }

    private JObject Describe(ItemVersion version) => new()
    {
        ["key"] = version.Item.Name,
        ["version"] = version.Id.Describe(_sites.NameOf),
        ["value"] = version.Content.Edits.Size > 0 ? version.Content.Describe(_sites.NameOf) : version.Content.Value,
    };

    private ReplicaSetup SetupOf(int replica) =>
        new(_sites.SiteOf(replica), new ItemCatalog()) { Stored = _rows.Read(Row.Replica(Header.Roster[replica])) };
}
