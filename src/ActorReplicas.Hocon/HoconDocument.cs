using ActorReplicas.Hocon.Parsing;
using ActorReplicas.Hocon.Resolving;

namespace ActorReplicas.Hocon;

/// <summary>Parsed text with its includes read and its substitutions not yet resolved. Immutable.</summary>
internal sealed class HoconDocument
{
    private readonly Node[] _roots;
    private readonly IInputSource _source;

    private HoconDocument(Node[] roots, IInputSource source, IReadOnlyList<InputError> warnings)
    {
        _roots = roots;
        _source = source;
        Warnings = warnings;
    }

    /// <summary>The optional includes that were not found, and the encodings that were guessed.</summary>
    public IReadOnlyList<InputError> Warnings { get; }

    /// <summary>The path of every value written that is not itself an object. Nothing is resolved to find them.</summary>
    public IEnumerable<string[]> WrittenPaths => _roots.SelectMany(root => PathsIn(root, []));

    public static HoconDocument Load(string path, IInputSource source)
    {
        var start = new SourcePosition(path, 1, 1);
        List<InputError> warnings = [];
        var text = TextFile.Read(source, path, start, HoconLimits.FileBytes, warnings)
            ?? throw new InputException(start, $"the file '{path}' does not exist");
        var document = Parse(text, path, source);
        return new(document._roots, source, [.. warnings, .. document.Warnings]);
    }

    public static HoconDocument Parse(string text, string fileName, IInputSource source)
    {
        if (text.Length > HoconLimits.FileBytes)
            throw new InputException(new(fileName, 1, 1), $"the text is over the limit of {HoconLimits.FileBytes >> 20} MB");
        var loader = new Loader(source);
        var root = loader.Parse(TextFile.WithLineFeeds(text), fileName, Scope.Root);
        return new([root], source, loader.Warnings);
    }

    /// <summary>As if <paramref name="later"/>'s text followed this one's. Variables come from its source.</summary>
    public HoconDocument OverriddenBy(HoconDocument later) =>
        new([.. _roots, .. later._roots], later._source, [.. Warnings, .. later.Warnings]);

    /// <summary>As if <c>path = value</c> followed.</summary>
    public HoconDocument With(IReadOnlyList<string> path, HoconValue value)
    {
        if (path.Count + value.Extent.Height > HoconLimits.Nesting)
            throw HoconLimits.TooDeep(value.Position);
        foreach (var key in path.Reverse())
            value = new HoconObject(value.Position, [new(key, value.Position, value)]);
        return new([.. _roots, value], _source, Warnings);
    }

    public HoconValue Resolve() => new Resolver(_roots, _source).Resolve();

    private static IEnumerable<string[]> PathsIn(Node node, string[] path) => node is HoconObject or ObjectSyntax
        ? ObjectSyntax.FieldsOf(node).SelectMany(field => PathsIn(field.Value, [.. path, field.Key]))
        : [path];
}
