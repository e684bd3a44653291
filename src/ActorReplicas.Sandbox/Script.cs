namespace ActorReplicas.Sandbox;

/// <summary>A user's JavaScript. It is parsed on first use, so a run with no conflict never loads the interpreter.</summary>
internal sealed class Script
{
    public const string LibraryName = "library";

    private readonly Lazy<ParsedScript> _parsed;

    private Script(string name, string source, bool isBody)
    {
        Name = name;
        _parsed = new(() => new(name, source, isBody));
    }

    /// <summary>What its errors call it: a word, or the path of its file.</summary>
    public string Name { get; }

    public ParsedScript Parsed => _parsed.Value;

    /// <summary>Why it cannot run at all, with the line, or null if it can.</summary>
    public string? SyntaxError => Parsed.Error;

    public static Script FunctionBody(string name, string source) => new(name, source, isBody: true);

    public static Script Library(string source) => new(LibraryName, source, isBody: false);
}
