namespace ActorReplicas.Hocon.Parsing;

/// <summary><c>include "name"</c>, with or without <c>file()</c> and <c>required()</c>.</summary>
internal sealed record IncludeStatement(SourcePosition Position, string Name, bool Required)
{
    private static readonly string[] UrlSchemes = ["http:", "https:", "ftp:", "file:", "jar:"];

    public static IncludeStatement? TryRead(Scanner scanner)
    {
        var start = scanner.Position;
        if (!scanner.TakeKeyword("include"))
            return null;
        var required = Take("required(");
        if (Take("url("))
            throw NotLocal("a URL");
        if (Take("classpath("))
            throw NotLocal("a classpath resource");
        var file = Take("file(");
        scanner.SkipBlank();
        var name = scanner.Next == '"' ? scanner.ReadQuoted() : "";
        if (name.Length == 0 || (file && !Take(")")) || (required && !Take(")")))
        {
            throw new InputException(start, "include needs one file name in double quotes",
                "Write include \"x.conf\" or include required(\"x.conf\"). A key of that name is written \"include\".");
        }
        if (!file && UrlSchemes.Any(scheme => name.StartsWith(scheme, StringComparison.OrdinalIgnoreCase)))
            throw NotLocal("a URL");
        return new(start, name, required);

        bool Take(string word)
        {
            scanner.SkipBlank();
            return scanner.Take(word);
        }

        InputException NotLocal(string what) => new(start,
            $"cannot include {what}: only local files are included, so that a run depends on nothing else",
            "Save it beside this file and include it by name.");
    }
}
