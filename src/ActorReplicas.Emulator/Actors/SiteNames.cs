using ActorReplicas.Emulator.Scenarios;

namespace ActorReplicas.Emulator.Actors;

/// <summary>Whose identity each site id is. Replicas start as sites 0, 1, 2 and so on; a restore can add one.</summary>
internal sealed class SiteNames(Roster roster, IEnumerable<int> laterOwners)
{
    private readonly List<int> _laterOwners = [.. laterOwners];

    /// <summary>The replica behind each identity after the first ones.</summary>
    public IReadOnlyList<int> LaterOwners => _laterOwners;

    public int SiteOf(int replica) => _laterOwners.LastIndexOf(replica) is >= 0 and var later ? roster.Count + later : replica;

    public void Renew(int replica) => _laterOwners.Add(replica);

    /// <summary>As <c>alice</c>, and <c>alice~2</c> for her second identity.</summary>
    public string NameOf(int site)
    {
        if (site < roster.Count)
            return roster[site];
        var owner = _laterOwners[site - roster.Count];
        return $"{roster[owner]}~{_laterOwners.Take(site - roster.Count).Count(other => other == owner) + 2}";
    }
}
