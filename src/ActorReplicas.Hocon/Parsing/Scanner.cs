using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ActorReplicas.Hocon.Parsing;

/// <summary>A cursor over one file's text, which reads HOCON's words: space, comments, strings and paths.</summary>
internal sealed partial class Scanner(string text, string file)
{
    private static readonly SearchValues<char> Reserved = SearchValues.Create("$\"{}[]:=,+#`^?!@*&\\");

    private int _at;
    private int _line = 1;
    private int _lineStart;

    public SourcePosition Position => new(file, _line, _at - _lineStart + 1);

    public bool AtEnd => _at == text.Length;

    /// <summary>The next character. The end of the text reads as the end of a line.</summary>
    public char Next => AtEnd ? '\n' : text[_at];

    public bool AtUnquoted => !IsSpace(Next) && !Reserved.Contains(Next) && !Sees("//");

    public bool AtString => Next == '"' || AtUnquoted;

    /// <summary>What comes next, in the words of a message.</summary>
    public string Found => AtEnd ? "the end of the file" : Next == '\n' ? "the end of the line" : $"'{Next}'";

    private ReadOnlySpan<char> Rest => text.AsSpan(_at);

    public static HoconKind KindOf(string unquoted) => unquoted switch
    {
        "true" or "false" => HoconKind.Boolean,
        "null" => HoconKind.Null,
        _ => NumberLength(unquoted) == unquoted.Length ? HoconKind.Number : HoconKind.String,
    };

    public bool Sees(string word) => Rest.StartsWith(word, StringComparison.Ordinal);

    public bool Take(string word)
    {
        var seen = Sees(word);
        _at += seen ? word.Length : 0;
        return seen;
    }

    /// <summary>Takes a word only if it is not the start of a longer one.</summary>
    public bool TakeKeyword(string word)
    {
        if (!Take(word))
            return false;
        if (!AtUnquoted)
            return true;
        _at -= word.Length;
        return false;
    }

    /// <summary>Reads the space up to the next word or the end of the line.</summary>
    public ReadOnlySpan<char> ReadSpace()
    {
        var start = _at;
        while (Next != '\n' && IsSpace(Next))
            _at++;
        return text.AsSpan(start.._at);
    }

    /// <summary>Skips space, comments and line ends, and tells whether it reached another line.</summary>
    public bool SkipBlank()
    {
        var line = _line;
        for (ReadSpace(); !AtEnd && (Next is '\n' or '#' || Sees("//")); ReadSpace())
            Advance(Rest.IndexOf('\n') is >= 0 and var end ? end + 1 : Rest.Length);
        return _line > line;
    }

    public string ReadUnquoted()
    {
        var start = _at;
        _at += NumberLength(Rest); // 1e+3 holds a character that is otherwise reserved.
        while (AtUnquoted)
            _at++;
        return text[start.._at];
    }

    public string ReadQuoted()
    {
        var opened = Position;
        if (Take("\"\"\""))
            return ReadTripleQuoted(opened);
        var value = new StringBuilder();
        for (_at++; !Take("\"");)
        {
            if (Next == '\n')
                throw new InputException(opened, "this string is never closed", "Add a \", or use \"\"\" for many lines.");
            if (Next < ' ')
                throw new InputException(Position, "a quoted string holds a control character", $"Write \\u{(int)Next:x4}.");
            value.Append(Next == '\\' ? ReadEscape() : text[_at++]);
        }
        return value.ToString();
    }

    /// <summary>Reads a key or the inside of a substitution, and the space after it.</summary>
    public string[] ReadPath()
    {
        var start = Position;
        var keys = new List<string>();
        var key = new StringBuilder();
        var quoted = false;
        while (AtString)
        {
            if (Next == '"')
            {
                key.Append(ReadQuoted());
                quoted = true;
            }
            else
            {
                foreach (var c in ReadUnquoted())
                {
                    if (c == '.')
                        EndKey();
                    else
                        key.Append(c);
                }
            }
            var space = ReadSpace();
            if (AtString)
                key.Append(space);
        }
        EndKey();
        return [.. keys];

        void EndKey()
        {
            if (key.Length == 0 && !quoted)
                throw new InputException(start, "this path has an empty part", "Remove the extra '.', or put the key in quotes.");
            if (keys.Count == HoconLimits.Nesting)
                throw HoconLimits.TooDeep(start);
            keys.Add(key.ToString());
            key.Clear();
            quoted = false;
        }
    }

    private static bool IsSpace(char c) => c is '\uFEFF' or (>= '\x1C' and <= '\x1F') || (char.IsWhiteSpace(c) && c != '\x85');

    private static int NumberLength(ReadOnlySpan<char> word)
    {
        if (word is not ['-' or (>= '0' and <= '9'), ..])
            return 0;
        var matches = Number().EnumerateMatches(word);
        return matches.MoveNext() ? matches.Current.Length : 0;
    }

    [GeneratedRegex(@"^(-?[0-9]+(\.[0-9]*)?|-\.[0-9]+)([eE][+-]?[0-9]+)?", RegexOptions.ExplicitCapture)]
    private static partial Regex Number();

    private string ReadTripleQuoted(SourcePosition opened)
    {
        var length = Rest.IndexOf("\"\"\"", StringComparison.Ordinal);
        if (length < 0)
            throw new InputException(opened, "this string is never closed", "End it with \"\"\".");
        while (Rest[(length + 3)..] is ['"', ..])
            length++;
        var value = text.Substring(_at, length);
        Advance(length + 3);
        return value;
    }

    private char ReadEscape()
    {
        if (Rest is [_, var letter, ..] && "\"\\/bfnrt".IndexOf(letter) is >= 0 and var known)
        {
            _at += 2;
            return "\"\\/\b\f\n\r\t"[known];
        }
        if (Rest is [_, 'u', _, _, _, not '\0', ..]
            && ushort.TryParse(Rest[2..6], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var unit))
        {
            _at += 6;
            return (char)unit;
        }
        throw new InputException(Position, "this is not a valid escape", @"Write \\ for a backslash; in a path, / works too.");
    }

    private void Advance(int length)
    {
        var passed = Rest[..length];
        if (passed.LastIndexOf('\n') is >= 0 and var last)
        {
            _line = _line + passed.Count('\n');
            _lineStart = _at + last + 1;
        }

        _at += length;
    }
}
