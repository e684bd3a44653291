namespace ActorReplicas.Emulator.Settings;

/// <summary>The topologies that a scenario can ask for by name.</summary>
internal static class Shapes
{
    private const double LargestCluster = 0.5;
    private const double SecondCluster = 0.12;

    // The paper gives the two large clusters' shares and leaves the number of small ones to a figure.
    private const int SmallClusters = 6;

    public static IReadOnlyDictionary<string, Func<int, Topology>> ByName { get; } = new Dictionary<string, Func<int, Topology>>
    {
        ["clique"] = Topology.Clique,
        ["star"] = count => Topology.Of(count, Enumerable.Range(0, count).Select(replica => (0, replica))),
        ["list"] = count => Topology.Of(count, Enumerable.Range(1, count - 1).Select(replica => (replica - 1, replica))),
        ["ring"] = count => Topology.Of(count, Enumerable.Range(0, count).Select(replica => (replica, (replica + 1) % count))),
        ["active-directory"] = ActiveDirectory,
    };

    /// <summary>Clusters whose first sites each link to the largest cluster's, and for redundancy to the one before.</summary>
    private static Topology ActiveDirectory(int count)
    {
        var largest = (int)Math.Ceiling(count * LargestCluster);
        var second = Math.Min(count - largest, Math.Max(1, (int)Math.Round(count * SecondCluster)));
        var rest = count - largest - second;
        int[] sizes = [largest, second,
            .. Enumerable.Range(0, SmallClusters).Select(index => (rest + SmallClusters - 1 - index) / SmallClusters)];

        List<(int, int)> links = [];
        var first = 0;
        var previous = 0;
        foreach (var size in sizes.Where(size => size > 0))
        {
            links.AddRange([(0, first), (previous, first), .. WithinThreeHops(first, size)]);
            previous = first;
            first = first + size;
        }

        return Topology.Of(count, links);
    }

    /// <summary>
    /// Numbers the sites with three digits and links those that differ in one, so no two are more than three hops apart.
    /// </summary>
    private static IEnumerable<(int, int)> WithinThreeHops(int first, int size)
    {
        var radix = Enumerable.Range(2, size + 1).First(candidate => candidate * candidate * candidate >= size);
        return from site in Enumerable.Range(0, size)
               from place in new[] { 1, radix, radix * radix }
               from lower in Enumerable.Range(1, site / place % radix)
               select (first + site, first + site - (lower * place));
    }
}
