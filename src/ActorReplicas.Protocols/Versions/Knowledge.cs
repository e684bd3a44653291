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

    public bool Covers(Knowledge other) =>
        Vector.Covers(other.Vector) && (!other.HasExceptions || other.Exceptions.All(Contains));

    public bool SameAs(IKnowledge other) =>
        other is Knowledge that && Vector.Equals(that.Vector) && _exceptions.AsSpan().SequenceEqual(that._exceptions);

    public Knowledge With(VersionId version) => !HasExceptions && Vector[version.Site] == version.Counter - 1
        ? new(Vector.With(version), [])
        : With([version]);

    public Knowledge With(ReadOnlySpan<VersionId> versions)
    {
        List<long> exceptions = [.. _exceptions];
        foreach (var version in versions)
            exceptions.Add(version.Packed);
        return Normalized(Vector, exceptions);
    }

    public Knowledge Union(Knowledge other)
    {
        if (ReferenceEquals(this, other))
            return this;
        var vector = Vector.Union(other.Vector);
        if (HasExceptions || other.HasExceptions)
            return Normalized(vector, [.. _exceptions, .. other._exceptions]);
        return ReferenceEquals(vector, other.Vector) ? other : ReferenceEquals(vector, Vector) ? this : new(vector, []);
    }

    public string Describe(Func<int, string> siteName) =>
        Vector.Describe(siteName) + string.Concat(Exceptions.Select(exception => $" +{exception.Describe(siteName)}"));

    public JObject ToJson() => new() { ["vector"] = Vector.ToJson(), ["exceptions"] = VersionJson.Write(Exceptions) };

    public static Knowledge FromJson(JToken? json) => json is null
        ? Empty
        : Normalized(
            VersionVector.FromJson(json["vector"]), [.. VersionJson.ReadAll(json["exceptions"]).Select(id => id.Packed)]);

    private static Knowledge Normalized(VersionVector vector, List<long> candidates)
    {
        candidates.Sort();
        List<VersionId> advanced = [];
        List<long> exceptions = [];
        var reached = new VersionId(-1, 0);
        foreach (var packed in candidates)
        {
            var version = VersionId.Unpack(packed);
            if (version.Site != reached.Site)
                reached = version with { Counter = vector[version.Site] };
            if (version.Counter == reached.Counter + 1)
                advanced.Add(reached = version);
            else if (version.Counter > reached.Counter && (exceptions.Count == 0 || exceptions[^1] != packed))
                exceptions.Add(packed);
        }

        return new(advanced.Count == 0 ? vector : vector.Union(VersionVector.Of(advanced)), [.. exceptions]);
    }
}
