using ActorReplicas.Hocon.Parsing;

namespace ActorReplicas.Hocon.Resolving;

/// <summary>
/// Every definition of one field, earliest first. As a definition of another slot it stands for this one's final value,
/// which is how a substituted object lends its fields.
/// </summary>
internal sealed class Slot(Slot? parent, string? key, SourcePosition position) : Node(position)
{
    private readonly Slot? _parent = parent;
    private readonly string? _key = key;
    private Dictionary<int, Node?>? _earlier;
    private Node? _final;
    private bool _hasFinal;

    public List<Node> Definitions { get; } = new(1);

    public SourcePosition KeyPosition { get; set; } = position;

    /// <summary>While a definition is evaluated, how many of those before it a reference to this slot sees.</summary>
    public int? LookBack { get; set; }

    /// <summary>The length of the field's path, or null inside an array, where no substitution can reach.</summary>
    public int? Depth { get; private init; } = parent?.Depth + 1;

    public static Slot Root(Node[] definitions)
    {
        var root = new Slot(null, null, definitions[^1].Position) { Depth = 0 };
        root.Definitions.AddRange(definitions);
        return root;
    }

    public static Slot Item(Node definition) => new(null, null, definition.Position) { Definitions = { definition } };

    /// <summary>Whether the path leads to this field or into it.</summary>
    public bool IsOn(string[] path)
    {
        if (Depth is not > 0 || Depth > path.Length)
            return false;
        var slot = this;
        while (slot is { Depth: > 0 and var depth } && slot._key == path[depth - 1])
            slot = slot._parent;
        return slot!.Depth == 0;
    }

    /// <summary>Whether a piece of a definition is exactly this field's earlier value.</summary>
    public bool IsNamedBy(Node piece) => piece is Substitution { Path: var path, IncludedAt: var prefix }
        && (path.Length == 0 || (prefix.Length + path.Length == Depth && IsOn([.. prefix, .. path])));

    /// <summary>The value of the first <paramref name="count"/> definitions, if it has been worked out.</summary>
    public bool TryRecall(int count, out Node? value)
    {
        value = _final;
        return count == Definitions.Count ? _hasFinal : _earlier is not null && _earlier.TryGetValue(count, out value);
    }

    public void Remember(int count, Node? value)
    {
        if (count == Definitions.Count)
            (_final, _hasFinal) = (value, true);
        else
            (_earlier ??= [])[count] = value;
    }
}
