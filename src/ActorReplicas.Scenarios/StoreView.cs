using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Protocols;

namespace ActorReplicas.Scenarios;

internal sealed record StoredReplica(
    string Name, string Identity, bool IsRetired, string? Knowledge, IReadOnlyList<Listing> Listings);

/// <summary>A store as it was at one moment, for looking at.</summary>
internal sealed class StoreView(StoreHeader header, IStore rows)
{
    // Null for a user's protocol, whose code is not here.
    private readonly KindDefinition? _kind = ReplicaKinds.Of(header.Protocol, new UserCode());

    public StoreHeader Header { get; } = header;

    public RunRecord Record { get; } = RunRows.Read(rows, header.Roster);

    public bool CanBeQueried => _kind?.CanBeQueried == true;

    /// <exception cref="WrongStoreException">The query cannot run.</exception>
    public StoredReplica Read(int replica, ListingOptions options)
    {
        var name = Header.Roster[replica];
        var sites = Record.Sites(Header.Roster);
        var setup = new ReplicaSetup(sites.SiteOf(replica), new ItemCatalog())
        {
            Stored = Row.Parse(rows.Read(Row.Replica(name))),
        };
        var (knowledge, listings) = _kind?.List(Header, setup, sites, options)
            ?? (null, [Listing.Of("rows", ["key", "value"], setup.Stored, row => [row.Key, row.Value])]);
        return new(name, sites.NameOf(setup.Site), Record.Retired.Contains(replica), knowledge?.Describe(sites.NameOf), listings);
    }
}
