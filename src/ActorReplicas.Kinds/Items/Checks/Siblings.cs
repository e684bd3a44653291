using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>
/// What the siblings at each replica cover together. Where nobody resolves them a replica may hold hundreds, and each message
/// changes one or two, so the answer is carried over from what it held before.
/// </summary>
internal sealed class Siblings
{
    private readonly Dictionary<int, (VersionRecord[] Held, VersionVector Covered)> _last = [];

    /// <summary>Those of <paramref name="these"/> that are not among the others. One pass if both have the same order.</summary>
    public static VersionRecord[] Without(ReadOnlySpan<VersionRecord> these, ReadOnlySpan<VersionRecord?> others)
    {
        List<VersionRecord>? missing = null;
        var next = 0;
        foreach (var record in these)
        {
            if (next < others.Length && others[next] == record)
                next++;
            else if (others.IndexOf(record) is >= 0 and var place)
                next = place + 1;
            else
                (missing ??= []).Add(record);
        }

        return missing?.ToArray() ?? [];
    }

    public static VersionVector CoveredBy(VersionRecord[] records) =>
        records.Aggregate(VersionVector.Empty, (covered, record) => covered.Union(record.Covers));

    public VersionVector CoveredAt(int replica, VersionRecord[] held)
    {
        var (before, covered) = _last.GetValueOrDefault(replica, ([], VersionVector.Empty));
        if (before == held)
            return covered;

        var gained = CoveredBy(Without(held, before));
        covered = Without(before, held).All(dropped => gained.Covers(dropped.Covers)) ? covered.Union(gained) : CoveredBy(held);
        _last[replica] = (held, covered);
        return covered;
    }
}
