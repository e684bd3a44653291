using System.Text;

namespace ActorReplicas.Hocon.Parsing;

/// <summary>Parses one file by recursive descent, which the nesting limit keeps shallow.</summary>
internal sealed class Parser(Scanner scanner, Loader loader, Scope fileScope)
{
    private const string QuoteIt = "Put text that holds it in double quotes.";

    public Node ParseFile()
    {
        scanner.SkipBlank();
        var root = scanner.Next switch
        {
            '{' => ParseObject(fileScope, Bracket.Brace),
            '[' => ParseArray(fileScope),
            _ => ParseObject(fileScope, null),
        };
        scanner.SkipBlank();
        return scanner.AtEnd
            ? root
            : throw Error($"{scanner.Found} follows the bracket that closes the document", "Look for a bracket too many.");
    }

    private Node ParseObject(Scope scope, Bracket? bracket)
    {
        var start = scanner.Position;
        var fields = new List<FieldSyntax>();
        ParseMembers(scope, bracket, () =>
        {
            if (IncludeStatement.TryRead(scanner) is { } include)
                fields.AddRange(loader.Include(include, scope));
            else
                fields.Add(ParseField(scope));
        });
        return ObjectSyntax.Of(start, fields);
    }

    private Node ParseArray(Scope scope)
    {
        var start = scanner.Position;
        var items = new List<Node>();
        ParseMembers(scope, Bracket.Square, () => items.Add(ParseValue(scope.InArray())));
        return ArraySyntax.Of(start, items);
    }

    private void ParseMembers(Scope scope, Bracket? bracket, Action parseMember)
    {
        var opened = scanner.Position;
        if (scope.Depth >= HoconLimits.Nesting)
            throw HoconLimits.TooDeep(opened);
        scanner.Take(bracket?.Open ?? "");
        scanner.SkipBlank();
        for (var separated = true; !scanner.AtEnd && scanner.Next is not ('}' or ']');)
        {
            if (!separated)
            {
                throw Error($"{scanner.Found} cannot be part of an unquoted value",
                    scanner.Next is '=' or ':' ? $"{QuoteIt} Put a comma or a new line between fields." : QuoteIt);
            }
            if (scanner.Next == ',')
                throw Error("this comma follows no value", "Remove it.");
            parseMember();
            separated = scanner.SkipBlank() | scanner.Take(",");
            scanner.SkipBlank();
        }

        if (bracket is null ? scanner.AtEnd : scanner.Take(bracket.Close))
            return;
        if (bracket is null)
            throw Error($"{scanner.Found} closes nothing", "Remove it, or add the opening bracket.");
        if (scanner.AtEnd)
            throw new InputException(opened, $"the '{bracket.Open}' opened here is never closed", $"Add a '{bracket.Close}'.");
        throw Error($"{scanner.Found} does not match the '{bracket.Open}' opened at line {opened.Line}, column {opened.Column}",
            $"Close that with '{bracket.Close}'.");
    }

    private FieldSyntax ParseField(Scope scope)
    {
        var start = scanner.Position;
        if (!scanner.AtString)
            throw Error($"expected a key, but found {scanner.Found}", "Write key = value, or \"key\" = value.");
        var keys = scanner.ReadPath();
        var afterKey = scanner.Position;
        scanner.SkipBlank();
        var separator = scanner.Position;
        var appends = scanner.Take("+=");
        if (!appends && !scanner.Take("=") && !scanner.Take(":") && scanner.Next != '{')
        {
            var key = InputError.Quote(string.Join('.', keys));
            throw new InputException(afterKey, $"the key {key} is not followed by '=', ':' or '{{'",
                "Write key = value. Put text that holds a comma or other punctuation in double quotes.");
        }
        scanner.SkipBlank();

        var inner = scope.InField(keys);
        var value = ParseValue(appends ? inner.InArray() : inner);
        if (appends)
            value = new Concatenation([Substitution.OfEarlierValue(separator), ArraySyntax.Of(value.Position, [value])]);
        loader.CountValues(keys.Length - 1 + (appends ? 1 : 0), start);
        for (var i = keys.Length - 1; i > 0; i--)
            value = ObjectSyntax.Of(start, [new(keys[i], start, value)]);
        return new(keys[0], start, value);
    }

    private Node ParseValue(Scope scope)
    {
        var first = TryParsePiece(scope) ?? throw Error($"expected a value, but found {scanner.Found}",
            scanner.Next is '\n' or ',' or '}' or ']' ? "Give a value; \"\" is the empty string." : QuoteIt);
        List<Node>? pieces = null;
        while (true)
        {
            var gapStart = scanner.Position;
            var gap = scanner.ReadSpace();
            if (TryParsePiece(scope) is not { } piece)
                return pieces is null ? first : Join(pieces);
            pieces ??= [first];
            if (gap.Length > 0)
                pieces.Add(new Gap(gapStart, gap.ToString()));
            pieces.Add(piece);
        }
    }

    private static Node Join(List<Node> pieces)
    {
        if (!pieces.All(piece => piece is HoconScalar or Gap))
            return new Concatenation([.. pieces]);
        var text = new StringBuilder();
        foreach (var piece in pieces)
            text.Append(piece is Gap gap ? gap.Text : ((HoconScalar)piece).Text);
        return new HoconScalar(pieces[0].Position, HoconKind.String, text.ToString());
    }

    private Node? TryParsePiece(Scope scope)
    {
        var start = scanner.Position;
        var piece = scanner.Next switch
        {
            '{' => ParseObject(scope, Bracket.Brace),
            '[' => ParseArray(scope),
            '"' => new HoconScalar(start, HoconKind.String, scanner.ReadQuoted()),
            '$' when scanner.Take("${") => ParseSubstitution(start),
            _ when scanner.AtUnquoted && scanner.ReadUnquoted() is var word => new HoconScalar(start, Scanner.KindOf(word), word),
            _ => null,
        };
        loader.CountValues(piece is null ? 0 : 1, start);
        return piece;
    }

    private Substitution ParseSubstitution(SourcePosition start)
    {
        var optional = scanner.Take("?");
        scanner.ReadSpace();
        var path = scanner.AtString ? scanner.ReadPath() : null;
        if (path is null || !scanner.Take("}"))
        {
            throw Error($"expected {(path is null ? "a path" : "'}'")} in this substitution, but found {scanner.Found}",
                "Write ${path}, or ${?path} if it may be missing.");
        }
        loader.CountValues(path.Length - 1, start);
        return new(start, path, optional, fileScope.Path ?? []);
    }

    private InputException Error(string message, string fix) => new(scanner.Position, message, fix);

    private sealed record Bracket(string Open, string Close)
    {
        public static readonly Bracket Brace = new("{", "}");
        public static readonly Bracket Square = new("[", "]");
    }
}
