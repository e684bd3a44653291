using System.Buffers;
using System.Runtime.InteropServices;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>An immutable set of versions: a vector, plus the exceptions that arrived ahead of a gap.</summary>
internal sealed class Knowledge : IKnowledge
{
    public static readonly Knowledge Empty = new(VersionVector.Empty, []);

    // Packed, sorted, and never in or next to the vector, so that equal sets have one form.
    private readonly long[] _exceptions;

    private Knowledge(VersionVector vector, long[] exceptions)
    {
        Vector = vector;
        _exceptions = exceptions;
        Size = vector.Size + exceptions.Length;
    }

    public VersionVector Vector { get; }

    public bool HasExceptions => _exceptions.Length > 0;

    public IEnumerable<VersionId> Exceptions => _exceptions.Select(VersionId.Unpack);

    public int Size { get; }

    public static Knowledge Of(VersionVector vector) => new(vector, []);

    /// <summary>An equal set that shares no identity with this one, as if it had been read from JSON.</summary>
    public Knowledge Copy() => new(VersionVector.Of(Vector.Entries), _exceptions);

    public bool Contains(VersionId version) => Vector.Contains(version) || IsException(version);

    public bool IsException(VersionId version) => HasExceptions && _exceptions.AsSpan().BinarySearch(version.Packed) >= 0;

    bool IKnowledge.Contains(ItemKey item, VersionId version) => Contains(version);

    public bool Covers(Knowledge other)
    {
        if (!Vector.Covers(other.Vector))
            return false;
        foreach (var exception in other._exceptions)
        {
            if (!Contains(VersionId.Unpack(exception)))
                return false;
        }

        return true;
    }

    /// <summary>The highest counter of each site, whether or not a gap lies below it.</summary>
    public VersionVector Highest()
    {
        List<VersionId> latest = [];
        for (var i = 0; i < _exceptions.Length; i++)
        {
            var version = VersionId.Unpack(_exceptions[i]);
            if (i == _exceptions.Length - 1 || VersionId.Unpack(_exceptions[i + 1]).Site != version.Site)
                latest.Add(version);
        }

        return Vector.With(CollectionsMarshal.AsSpan(latest));
    }

    public bool SameAs(IKnowledge other) =>
        other is Knowledge that && Vector.Equals(that.Vector) && _exceptions.AsSpan().SequenceEqual(that._exceptions);

    public Knowledge With(VersionId version) => !HasExceptions && Vector[version.Site] == version.Counter - 1
        ? new(Vector.With(version), [])
        : With([version]);

    public Knowledge With(ReadOnlySpan<VersionId> versions)
    {
        // One at a time is how a slow link brings them, to a set that may have thousands of exceptions.
        if (versions is [var only] && only.Counter > Vector[only.Site] + 1)
        {
            var place = _exceptions.AsSpan().BinarySearch(only.Packed);
            return place >= 0
                ? this
                : new(Vector, [.. _exceptions.AsSpan(0, ~place), only.Packed, .. _exceptions.AsSpan(~place)]);
        }

        var added = new long[versions.Length];
        for (var i = 0; i < added.Length; i++)
            added[i] = versions[i].Packed;
        added.AsSpan().Sort();
        return Merged(Vector, _exceptions, added);
    }

    public Knowledge Union(Knowledge other)
    {
        if (ReferenceEquals(this, other))
            return this;
        var vector = Vector.Union(other.Vector);
        if (HasExceptions || other.HasExceptions)
            return Merged(vector, _exceptions, other._exceptions);
        return ReferenceEquals(vector, other.Vector) ? other : ReferenceEquals(vector, Vector) ? this : new(vector, []);
    }

    public string Describe(Func<int, string> siteName) =>
        Vector.Describe(siteName) + string.Concat(Exceptions.Select(exception => $" +{exception.Describe(siteName)}"));

    public JObject ToJson() => new() { ["vector"] = Vector.ToJson(), ["exceptions"] = VersionJson.Write(Exceptions) };

    public static Knowledge FromJson(JToken? json) => json is null
        ? Empty
        : Of(VersionVector.FromJson(json["vector"])).With([.. VersionJson.ReadAll(json["exceptions"])]);

    /// <summary>Walks two sorted lists of versions, moving those that follow on from the vector into it.</summary>
    private static Knowledge Merged(VersionVector vector, ReadOnlySpan<long> left, ReadOnlySpan<long> right)
    {
        var exceptions = ArrayPool<long>.Shared.Rent(left.Length + right.Length);
        var count = 0;
        List<VersionId> advanced = [];
        var reached = new VersionId(-1, 0);
        for (var (i, j) = (0, 0); i < left.Length || j < right.Length;)
        {
            var packed = j == right.Length || (i < left.Length && left[i] <= right[j]) ? left[i++] : right[j++];
            var version = VersionId.Unpack(packed);
            if (version.Site != reached.Site)
                reached = version with { Counter = vector[version.Site] };
            if (version.Counter == reached.Counter + 1)
                advanced.Add(reached = version);
            else if (version.Counter > reached.Counter && (count == 0 || exceptions[count - 1] != packed))
                exceptions[count++] = packed;
        }

        var merged = new Knowledge(vector.With(CollectionsMarshal.AsSpan(advanced)), exceptions.AsSpan(0, count).ToArray());
        ArrayPool<long>.Shared.Return(exceptions);
        return merged;
    }
}
