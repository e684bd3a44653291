using System.Buffers;
using System.Net;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Reads GML: keys, each followed by a word, a quoted string, or a list of more keys in square brackets.</summary>
internal sealed class GmlReader(string text, string path, GraphBuilder graph)
{
    private static readonly SearchValues<char> WordEnds = SearchValues.Create(" \t\n\f\v[]\"");

    private int _at;
    private int _line = 1;
    private int _lineStart;
    private int _depth;

    private SourcePosition Position => new(path, _line, _at - _lineStart + 1);

    private ReadOnlySpan<char> Rest => text.AsSpan(_at);

    public void Read()
    {
        var graphs = 0;
        ReadEntries(null, (key, position) =>
        {
            if (key == "GRAPH" && ++graphs > 1)
                throw new InputException(position, "the file holds a second graph", "Keep one graph in each file.");
            ReadValue(key == "GRAPH" ? ReadGraphEntry : null);
        });
    }

    private void ReadGraphEntry(string kind, SourcePosition position)
    {
        if (kind is not ("NODE" or "EDGE"))
        {
            ReadValue(null);
            return;
        }

        var values = new Dictionary<string, string?>();
        ReadValue((key, _) =>
        {
            var value = ReadValue(null);
            if (key is "ID" or "LABEL" or "NAME" or "ISGROUP" or "SOURCE" or "TARGET")
                values.TryAdd(key, value);
        });
        var isGroup = Value("ISGROUP") == "1";
        if (kind == "EDGE")
            graph.AddEdge(Value("SOURCE"), Value("TARGET"), position);
        else
            graph.AddNode(new(position, Value("ID")) { Label = Value("LABEL"), Name = Value("NAME"), IsGroup = isGroup });

        string? Value(string key) => values.GetValueOrDefault(key);
    }

    /// <summary>Hands each key, in capitals, to <paramref name="readEntry"/>, which must read its value.</summary>
    private void ReadEntries(SourcePosition? opened, Action<string, SourcePosition> readEntry)
    {
        for (SkipBlank(); Rest is not ([] or [']', ..]); SkipBlank())
        {
            var position = Position;
            if (!char.IsLetter(Rest[0]) && Rest[0] != '_')
                throw new InputException(position, $"expected a key, but found '{Rest[0]}'", "Look for a missing quote.");
            readEntry(ReadWord().ToUpperInvariant(), position);
        }
        if (opened is { } bracket && Rest.IsEmpty)
            throw new InputException(bracket, "the '[' opened here is never closed", "Check that the file is whole.");
        if (opened is null && !Rest.IsEmpty)
            throw new InputException(Position, "']' closes nothing", "Remove it, or add the opening bracket.");
    }

    /// <summary>A word or a string; null for a list, whose entries go to <paramref name="readEntry"/> if given.</summary>
    private string? ReadValue(Action<string, SourcePosition>? readEntry)
    {
        SkipBlank();
        var start = Position;
        switch (Rest)
        {
            case [] or [']', ..]:
                throw new InputException(start, "the key before this has no value", "Put text with spaces in quotes.");
            case ['[', ..]:
                if (++_depth > DataLimits.Nesting)
                    throw DataLimits.Exceeded(start, DataLimits.Nesting, "levels of nesting");
                _at++;
                ReadEntries(start, readEntry ?? ((_, _) => ReadValue(null)));
                _at++;
                _depth--;
                return null;
            case ['"', .. var inside]:
                var length = inside.IndexOf('"');
                if (length < 0)
                    throw new InputException(start, "this string is never closed", "End it with \".");
                Advance(length + 2);
                var value = inside[..length].ToString();
                return length <= DataLimits.LineLength ? WebUtility.HtmlDecode(value) : value;
            default:
                return ReadWord();
        }
    }

    private string ReadWord()
    {
        var word = Rest.IndexOfAny(WordEnds) is >= 0 and var end ? Rest[..end] : Rest;
        _at += word.Length;
        return word.ToString();
    }

    private void SkipBlank()
    {
        for (Advance(Rest.Length - Rest.TrimStart().Length); Rest is ['#', ..]; Advance(Rest.Length - Rest.TrimStart().Length))
            Advance(Rest.IndexOf('\n') is >= 0 and var end ? end : Rest.Length);
    }

    private void Advance(int length)
    {
        for (var end = _at + length; _at < end;)
        {
            if (text[_at++] == '\n')
            {
                _line = _line + 1;
                _lineStart = _at;
            }
        }
    }
}
