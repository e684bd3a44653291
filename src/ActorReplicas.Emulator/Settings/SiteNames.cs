using System.Collections.Immutable;

namespace ActorReplicas.Emulator.Settings;

/// <summary>Whose identity each site id is. Replicas start as sites 0, 1, 2 and so on; a restore can add one.</summary>
/// <param name="Roster">The replicas.</param>
/// <param name="LaterOwners">The replica behind each identity after the first ones.</param>
internal sealed record SiteNames(Roster Roster, ImmutableArray<int> LaterOwners)
{
    public int SiteOf(int replica) => LaterOwners.LastIndexOf(replica) is >= 0 and var later ? Roster.Count + later : replica;

    public SiteNames WithNewIdentity(int replica) => this with { LaterOwners = LaterOwners.Add(replica) };

    /// <summary>As <c>alice</c>, and <c>alice~2</c> for her second identity.</summary>
    public string NameOf(int site)
    {
        if (site < Roster.Count)
            return Roster[site];
        var owner = LaterOwners[site - Roster.Count];
        return $"{Roster[owner]}~{LaterOwners.Take(site - Roster.Count).Count(other => other == owner) + 2}";
    }
}
