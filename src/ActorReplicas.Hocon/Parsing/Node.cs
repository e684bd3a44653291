namespace ActorReplicas.Hocon.Parsing;

/// <summary>A value at any stage. Text that needs no resolving is parsed straight to a <see cref="HoconValue"/>.</summary>
internal abstract class Node(SourcePosition position)
{
    public SourcePosition Position { get; } = position;
}

internal readonly record struct FieldSyntax(string Key, SourcePosition KeyPosition, Node Value);

/// <summary>An object with repeated keys or unresolved values.</summary>
internal sealed class ObjectSyntax(SourcePosition position, FieldSyntax[] fields) : Node(position)
{
    public static Node Of(SourcePosition position, IReadOnlyCollection<FieldSyntax> fields) =>
        fields.All(f => f.Value is HoconValue) && (fields.Count < 2 || fields.DistinctBy(f => f.Key).Count() == fields.Count)
            ? new HoconObject(position, fields.Select(f => new HoconField(f.Key, f.KeyPosition, (HoconValue)f.Value)).ToArray())
            : new ObjectSyntax(position, [.. fields]);

    /// <summary>The fields of an object as it was written, resolved or not.</summary>
    public static IEnumerable<FieldSyntax> FieldsOf(Node written) => written is HoconObject resolved
        ? resolved.Fields.Select(f => new FieldSyntax(f.Key, f.KeyPosition, f.Value))
        : ((ObjectSyntax)written).Fields;

    private FieldSyntax[] Fields { get; } = fields;
}

/// <summary>An array with unresolved items.</summary>
internal sealed class ArraySyntax(SourcePosition position, Node[] items) : Node(position)
{
    public Node[] Items { get; } = items;

    public static Node Of(SourcePosition position, IReadOnlyCollection<Node> items) => items.All(item => item is HoconValue)
        ? new HoconArray(position, items.Cast<HoconValue>().ToArray())
        : new ArraySyntax(position, [.. items]);
}

/// <summary>Values side by side on one line.</summary>
internal sealed class Concatenation(Node[] pieces) : Node(pieces[0].Position)
{
    public Node[] Pieces { get; } = pieces;
}

/// <summary>Unquoted space in a concatenation: part of a string, and nothing between arrays or objects.</summary>
internal sealed class Gap(SourcePosition position, string text) : Node(position)
{
    public string Text { get; } = text;
}

/// <summary><c>${path}</c>. The empty path is the earlier value of the field itself, which <c>+=</c> extends.</summary>
internal sealed class Substitution(SourcePosition position, string[] path, bool optional, string[] includedAt) : Node(position)
{
    public string[] Path { get; } = path;

    public bool Optional { get; } = optional;

    /// <summary>The path of the object that included this substitution's file; it is searched before the root.</summary>
    public string[] IncludedAt { get; } = includedAt;

    public string Name => string.Join('.', Path);

    public static Substitution OfEarlierValue(SourcePosition position) => new(position, [], optional: true, []);
}

/// <summary>Where text is being parsed: how deep, and under which path. Inside an array there is no path.</summary>
internal readonly record struct Scope(int Depth, string[]? Path)
{
    public static Scope Root => new(0, []);

    public Scope InField(string[] keys) => new(Depth + keys.Length, Path is null ? null : [.. Path, .. keys]);

    public Scope InArray() => new(Depth + 1, null);
}
