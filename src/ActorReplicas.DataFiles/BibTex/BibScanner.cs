using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>
/// The tokens of a BibTeX file. Text between entries is comment, and so is the rest of a line after % outside a value.
/// </summary>
internal sealed class BibScanner(string text, string path)
{
    private int _at;

    /// <summary>Passes the next <c>@type{</c> or <c>@type(</c>, and gives the type and what will close it.</summary>
    public (string Type, char Close)? NextCommand()
    {
        while (SkipBlanks())
        {
            if (text[_at++] != '@' || !SkipBlanks())
                continue;
            var isFirstOnLine = IsFirstOnLine();
            var type = Run(char.IsAsciiLetter).ToLowerInvariant();
            if (type.Length > 0 && (Take('{') || Take('(')))
                return (type, text[_at - 1] == '{' ? '}' : ')');
            // Elsewhere in a line it is probably a mail address in a comment.
            if (isFirstOnLine && type != "comment")
                throw Error("expected '{' after the entry's type");
        }

        return null;
    }

    public bool IsAt(char symbol) => SkipBlanks() && text[_at] == symbol;

    public bool Take(char symbol)
    {
        var isThere = IsAt(symbol);
        _at += isThere ? 1 : 0;
        return isThere;
    }

    public void Expect(char symbol, string fix)
    {
        if (!Take(symbol))
            throw Error($"expected '{symbol}'", fix);
    }

    public string Name(string what)
    {
        SkipBlanks();
        return Run(next => !char.IsWhiteSpace(next) && !"\"#%'(),={}@".Contains(next, StringComparison.Ordinal)) is [_, ..] name
            ? name
            : throw Error($"expected {what}");
    }

    public string Label(char close)
    {
        SkipBlanks();
        return Run(next => next != ',' && next != close && !char.IsWhiteSpace(next));
    }

    /// <summary>Passes the first <paramref name="close"/> outside nested braces, and gives the text before it.</summary>
    public string TextUntil(char close)
    {
        var start = _at;
        for (var depth = 0; _at < text.Length && depth >= 0; _at++)
        {
            if (depth == 0 && text[_at] == close)
                return text[start.._at++];
            depth += text[_at] switch { '{' => 1, '}' => -1, _ => 0 };
        }

        throw Error($"this '{text[start - 1]}' is never closed", "Braces must balance inside a value.", back: _at - start + 1);
    }

    public InputException Error(string message, string? fix = null, int back = 0)
    {
        var before = text.AsSpan(0, _at - back);
        return new(new(path, before.Count('\n') + 1, before.Length - before.LastIndexOf('\n')), message, fix);
    }

    private bool IsFirstOnLine() => text.AsSpan(0, _at).TrimEnd()[..^1].TrimEnd(" \t") is [] or [.., '\n'];

    private bool SkipBlanks()
    {
        for (var inComment = false; _at < text.Length; _at++)
        {
            inComment = text[_at] == '%' || (inComment && text[_at] != '\n');
            if (!inComment && !char.IsWhiteSpace(text[_at]))
                return true;
        }

        return false;
    }

    private string Run(Func<char, bool> belongs)
    {
        var start = _at;
        while (_at < text.Length && belongs(text[_at]))
            _at++;
        return text[start.._at];
    }
}
