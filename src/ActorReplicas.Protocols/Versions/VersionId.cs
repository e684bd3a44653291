using System.Globalization;

namespace ActorReplicas.Protocols;

/// <summary>Names a version of an item by the site that made it and that site's count at the time.</summary>
/// <param name="Site">The identity of the replica that made it.</param>
/// <param name="Counter">From 1.</param>
public readonly record struct VersionId(int Site, int Counter)
{
    /// <summary>Both numbers in one, which sorts by site and then by counter.</summary>
    internal long Packed => ((long)Site << 32) | (uint)Counter;

    /// <summary>As <c>alice:3</c>.</summary>
    public string Describe(Func<int, string> siteName) =>
        string.Create(CultureInfo.InvariantCulture, $"{siteName(Site)}:{Counter}");

    internal static VersionId Unpack(long packed) => new((int)(packed >> 32), (int)packed);
}
