using ActorReplicas.Hocon.Parsing;

namespace ActorReplicas.Hocon;

/// <summary>A resolved, immutable value. Its position is that of its text, in the file that wrote it.</summary>
internal abstract class HoconValue(SourcePosition position) : Node(position)
{
    internal abstract Extent Extent { get; }

    public string ToJson(bool indented) => JsonText.Of(this, indented);

    public override string ToString() => ToJson(indented: false);
}

internal enum HoconKind
{
    String,
    Number,
    Boolean,
    Null,
}

internal sealed class HoconScalar(SourcePosition position, HoconKind kind, string text) : HoconValue(position)
{
    private readonly int _jsonLength = JsonText.LongestLength(text);

    public HoconKind Kind { get; } = kind;

    /// <summary>The string itself, or the spelling of any other kind.</summary>
    public string Text { get; } = text;

    internal override Extent Extent => new(0, 1, _jsonLength);
}

internal sealed class HoconArray(SourcePosition position, IReadOnlyList<HoconValue> items) : HoconValue(position)
{
    public IReadOnlyList<HoconValue> Items { get; } = items;

    internal override Extent Extent { get; } = items.Aggregate(Extent.Empty, (sum, item) => sum.With(item, 0)).Checked(position);
}

/// <summary>A key and its value. A key that was set several times has the position of the last.</summary>
internal sealed record HoconField(string Key, SourcePosition KeyPosition, HoconValue Value);

internal sealed class HoconObject(SourcePosition position, IReadOnlyList<HoconField> fields) : HoconValue(position)
{
    private const int MostFieldsToScan = 8;

    private Dictionary<string, HoconValue>? _index;

    /// <summary>The fields, in order of first appearance.</summary>
    public IReadOnlyList<HoconField> Fields { get; } = fields;

    internal override Extent Extent { get; } =
        fields.Aggregate(Extent.Empty, (sum, next) => sum.With(next.Value, JsonText.LongestLength(next.Key))).Checked(position);

    public HoconValue? this[string key]
    {
        get
        {
            if (Fields.Count > MostFieldsToScan)
                return (_index ??= Fields.ToDictionary(entry => entry.Key, entry => entry.Value)).GetValueOrDefault(key);
            for (var i = 0; i < Fields.Count; i++)
            {
                if (Fields[i].Key == key)
                    return Fields[i].Value;
            }

            return null;
        }
    }
}
