using ActorReplicas.Emulator.Settings;

namespace ActorReplicas.Reports;

/// <summary>Which replicas a picture singles out, and in what order.</summary>
internal static class LaneOrder
{
    private const string Digits = "0123456789";

    /// <summary>Those involved in a violation get a lane first, then hubs, then the rest.</summary>
    public static List<int> Choose(Roster roster, Topology topology, IEnumerable<int> involved, int most)
    {
        // The roster's order, except that t2 comes before t10.
        List<int> ordered = [.. Enumerable.Range(0, roster.Count)
            .GroupBy(replica => roster[replica].TrimEnd(Digits.ToCharArray()))
            .SelectMany(family => family.OrderBy(replica => roster[replica].Length)
                .ThenBy(replica => roster[replica], StringComparer.Ordinal))];
        var chosen = involved.Concat(Hubs(topology).Take(most / 2)).Concat(ordered).Distinct().Take(most).ToHashSet();
        return ordered.FindAll(chosen.Contains);
    }

    /// <summary>The replicas with over twice the median number of links, those with the most first.</summary>
    public static IEnumerable<int> Hubs(Topology topology)
    {
        List<int> busiest = [.. Enumerable.Range(0, topology.Count).OrderByDescending(topology.Degree)];
        var median = Math.Max(1, topology.Degree(busiest[busiest.Count / 2]));
        return busiest.TakeWhile(replica => topology.Degree(replica) > 2 * median);
    }
}
