using System.Collections.Immutable;

namespace ActorReplicas.Emulator.Settings;

/// <summary>Whose identity each site id is. Replicas start as sites 0, 1, 2 and so on; a restore can add one.</summary>
/// <param name="Roster">The replicas.</param>
/// <param name="LaterOwners">The replica behind each identity after the first ones.</param>
internal sealed record SiteNames(Roster Roster, ImmutableArray<int> LaterOwners)
{
    /// <summary>The clones that go by the identity of the replica they were copied from.</summary>
    public ImmutableArray<(int Replica, int Site)> Borrowed { get; init; } = [];

    public int SiteOf(int replica) =>
        Borrowed.Where(clone => clone.Replica == replica).Select(clone => (int?)clone.Site).FirstOrDefault()
        ?? (LaterOwners.LastIndexOf(replica) is >= 0 and var later ? Roster.Count + later : replica);

    public SiteNames WithNewIdentity(int replica) =>
        new(Roster, LaterOwners.Add(replica)) { Borrowed = BorrowedBesides(replica) };

    public SiteNames WithIdentityOf(int source, int replica) =>
        source == replica ? this : this with { Borrowed = BorrowedBesides(replica).Add((replica, SiteOf(source))) };

    /// <summary>As <c>alice</c>, and <c>alice~2</c> for her second identity.</summary>
    public string NameOf(int site)
    {
        if (site < Roster.Count)
            return Roster[site];
        var owner = LaterOwners[site - Roster.Count];
        return $"{Roster[owner]}~{LaterOwners.Take(site - Roster.Count).Count(other => other == owner) + 2}";
    }

    private ImmutableArray<(int, int)> BorrowedBesides(int replica) => Borrowed.RemoveAll(clone => clone.Replica == replica);
}
