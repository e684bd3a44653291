namespace ActorReplicas.Hocon.Parsing;

/// <summary>Reads the files of one document, and holds them together to the limits.</summary>
internal sealed class Loader(IInputSource source)
{
    private static readonly string[] Extensions = [".properties", ".json", ".conf"];

    private readonly List<string> _openFiles = [];
    private int _includes;
    private long _includedCharacters;
    private int _values;

    public List<InputError> Warnings { get; } = [];

    public Node Parse(string text, string path, Scope scope)
    {
        _openFiles.Add(TextFile.Beside("", path));
        var root = path.EndsWith(".properties", StringComparison.Ordinal)
            ? PropertiesFile.Parse(text, path, this)
            : new Parser(new Scanner(text, path), this, scope).ParseFile();
        _openFiles.RemoveAt(_openFiles.Count - 1);
        return root;
    }

    public void CountValues(int count, SourcePosition position)
    {
        if ((_values += count) > HoconLimits.Values)
            throw HoconLimits.Exceeded(position, HoconLimits.Values, "values in the document");
    }

    /// <summary>The fields that take the statement's place.</summary>
    public List<FieldSyntax> Include(IncludeStatement include, Scope scope)
    {
        if (++_includes > HoconLimits.Includes)
            throw HoconLimits.Exceeded(include.Position, HoconLimits.Includes, "includes");
        if (include.Name.Length > HoconLimits.FileName)
            throw HoconLimits.Exceeded(include.Position, HoconLimits.FileName, "characters in this file name");

        var path = TextFile.Beside(include.Position.File, include.Name);
        var exact = Path.HasExtension(path) ? TryLoad(path, include, scope) : null;
        var guesses = exact is null && !Extensions.Contains(Path.GetExtension(path));
        var roots = (guesses ? Extensions.Select(e => TryLoad(path + e, include, scope)) : [exact]).OfType<Node>().ToList();
        if (roots.Count == 0)
        {
            var missing = $"the included file '{path}' does not exist{(guesses ? " as .conf, .json or .properties" : "")}";
            if (include.Required)
                throw Refuse(include, missing, "A name is relative to the folder of the file that includes it.");
            Warnings.Add(new(include.Position, $"{missing}, so it is ignored", "Correct the name, or remove the include."));
        }
        return [.. roots.SelectMany(ObjectSyntax.FieldsOf)];
    }

    private Node? TryLoad(string path, IncludeStatement include, Scope scope)
    {
        if (_openFiles.IndexOf(path) is >= 0 and var first)
            throw Refuse(include, $"includes form a cycle: {string.Join(" -> ", [.. _openFiles[first..], path])}", "Remove one.");
        if (TextFile.Read(source, path, include.Position, HoconLimits.FileBytes, Warnings) is not { } text)
            return null;
        if (_openFiles.Count > HoconLimits.IncludeDepth)
            throw HoconLimits.Exceeded(include.Position, HoconLimits.IncludeDepth, "includes inside one another");
        if ((_includedCharacters += text.Length) > HoconLimits.IncludedCharacters)
            throw Refuse(include, $"the included files together pass the limit of {HoconLimits.IncludedCharacters >> 20} MB");

        var root = Parse(text, path, scope);
        return root is HoconObject or ObjectSyntax
            ? root
            : throw Refuse(include, $"the included file '{path}' holds an array, not an object");
    }

    private static InputException Refuse(IncludeStatement include, string message, string? fix = null) =>
        new(include.Position, message, fix);
}
