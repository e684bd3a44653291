using System.Text;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>What a version holds: a JSON value, a set of generated edits, or nothing.</summary>
public sealed class Content : IEquatable<Content>
{
    // Canonical JSON, so that equal values have equal text.
    private readonly string? _value;

    private Content(string? value, VersionVector edits, Ancestry? ancestry = null, long? size = null)
    {
        Size = size;
        Bytes = size ?? (value is null ? 0 : Encoding.UTF8.GetByteCount(value)) + LengthOf(edits);
        Ancestry = ancestry;
        _value = value;
        Edits = edits;
        Fingerprint = edits.MixedInto(value is null ? 0 : StableHash.Mix(0, value));
    }

    /// <summary>The content of a tombstone.</summary>
    public static Content Deleted { get; } = new(null, VersionVector.Empty);

    /// <summary>Whether this is the content of a tombstone.</summary>
    public bool IsDeleted => _value is null && Edits.Size == 0;

    /// <summary>
    /// A copy of the value, or null when deleted. Generated content reads as a list of each site's latest edit.
    /// </summary>
    public JToken? Value => Edits.Size == 0
        ? _value is null ? null : JsonValues.Parse(_value)
        : JsonValues.SortedParts(
            [.. Scripted, .. Edits.Entries.Select(edit => (JToken)$"edit {edit.Counter} of site {edit.Site}")]);

    /// <summary>Each site's latest edit. A site edits what it holds, so that one stands for its earlier ones.</summary>
    internal VersionVector Edits { get; }

    internal ulong Fingerprint { get; }

    /// <summary>Set only where a resolver asks for a base. It plays no part in equality.</summary>
    internal Ancestry? Ancestry { get; }

    /// <summary>The bytes that the scenario says it stands for, if it does. It plays no part in equality.</summary>
    internal long? Size { get; }

    /// <summary><see cref="Size"/>, or else the length of its JSON.</summary>
    internal long Bytes { get; }

    /// <summary><see cref="Value"/> as canonical JSON.</summary>
    internal string? Json => Edits.Size == 0 ? _value : JsonValues.Canonical(Value!);

    private IEnumerable<JToken> Scripted => _value is null ? [] : [JsonValues.Parse(_value)];

    /// <summary>Content with this JSON value. JSON's null is <see cref="Deleted"/>.</summary>
    public static Content Of(JToken value) =>
        value.Type == JTokenType.Null ? Deleted : new(JsonValues.Canonical(value), VersionVector.Empty);

    /// <inheritdoc/>
    public bool Equals(Content? other) =>
        other is not null && Fingerprint == other.Fingerprint && _value == other._value && Edits.Equals(other.Edits);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Content);

    /// <inheritdoc/>
    public override int GetHashCode() => (int)Fingerprint;

    /// <inheritdoc/>
    public override string ToString() => Describe(site => $"site {site}");

    internal string Describe(Func<int, string> siteName) =>
        Edits.Size == 0 ? _value ?? "deleted" : $"{_value} edits {Edits.Describe(siteName)}".TrimStart();

    internal static Content Edited(IEnumerable<ItemVersion> held, VersionId edit) => new(null, EditsOf(held).With(edit));

    /// <summary>The union of the edits and of the values' parts. A tombstone has neither, so a value beats a delete.</summary>
    internal static Content Merged(IReadOnlyList<ItemVersion> siblings)
    {
        var edits = EditsOf(siblings);
        if (siblings.All(sibling => sibling.Content._value is null))
            return new(null, edits);
        var values = siblings.Select(sibling => sibling.Content._value).OfType<string>().Distinct().ToList();
        return new(
            values.Count == 1 ? values[0] : JsonValues.Canonical(JsonValues.SortedParts(values.Select(JsonValues.Parse))), edits);
    }

    internal Content With(Ancestry ancestry) => new(_value, Edits, ancestry, Size);

    internal Content WithSize(long? size) => size is null || IsDeleted ? this : new(_value, Edits, Ancestry, size);

    internal JObject ToJson()
    {
        var json = new JObject();
        if (_value is not null)
            json["value"] = JsonValues.Parse(_value);
        if (Edits.Size > 0)
            json["edits"] = Edits.ToJson();
        if (Ancestry is not null)
            json["ancestry"] = Ancestry.ToJson();
        if (Size is not null)
            json["size"] = Size;
        return json;
    }

    internal static Content FromJson(JToken json) => new(
        json["value"] is { } value ? JsonValues.Canonical(value) : null,
        VersionVector.FromJson(json["edits"]),
        json["ancestry"] is { } ancestry ? Ancestry.FromJson(ancestry) : null,
        (long?)json["size"]);

    /// <summary>The length of the JSON of generated content, without writing it.</summary>
    private static int LengthOf(VersionVector edits) => edits.Fold(
        edits.Size == 0 ? 0 : "[".Length,
        static (length, edit) => length + "'edit  of site ',".Length + Digits(edit.Counter) + Digits(edit.Site));

    private static int Digits(int number) => number < 10 ? 1 : 1 + Digits(number / 10);

    private static VersionVector EditsOf(IEnumerable<ItemVersion> versions) =>
        versions.Aggregate(VersionVector.Empty, (edits, version) => edits.Union(version.Content.Edits));
}
