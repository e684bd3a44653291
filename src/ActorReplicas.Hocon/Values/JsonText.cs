using System.Globalization;
using System.Text;

namespace ActorReplicas.Hocon;

/// <summary>Writes values as JSON, keeping the spelling of numbers wherever JSON allows it.</summary>
internal sealed class JsonText(bool indented)
{
    private readonly StringBuilder _json = new();

    public static string Of(HoconValue value, bool indented)
    {
        var writer = new JsonText(indented);
        writer.Write(value, 0);
        return writer._json.ToString();
    }

    /// <summary>An upper bound on the length of a string once it is quoted.</summary>
    public static int LongestLength(string text)
    {
        var length = text.Length + 2;
        foreach (var c in text)
            length += c is '"' or '\\' or '\n' or '\t' ? 1 : char.IsControl(c) ? 5 : 0;
        return length;
    }

    private void Write(HoconValue value, int depth)
    {
        switch (value)
        {
            case HoconObject parent:
                WriteAll("{}", parent.Fields, depth, field =>
                {
                    WriteString(field.Key);
                    _json.Append(indented ? ": " : ":");
                    Write(field.Value, depth + 1);
                });
                break;
            case HoconArray array:
                WriteAll("[]", array.Items, depth, item => Write(item, depth + 1));
                break;
            case HoconScalar { Kind: HoconKind.String } text:
                WriteString(text.Text);
                break;
            case HoconScalar { Kind: HoconKind.Number } number:
                WriteNumber(number.Text);
                break;
            case HoconScalar keyword:
                _json.Append(keyword.Text);
                break;
        }
    }

    private void WriteAll<T>(string brackets, IReadOnlyList<T> members, int depth, Action<T> write)
    {
        _json.Append(brackets[0]);
        for (var i = 0; i < members.Count; i++)
        {
            if (i > 0)
                _json.Append(',');
            if (indented)
                _json.Append('\n').Append(' ', 2 * (depth + 1));
            write(members[i]);
        }
        if (indented && members.Count > 0)
            _json.Append('\n').Append(' ', 2 * depth);
        _json.Append(brackets[1]);
    }

    // JSON has no 007, 1. or -.5.
    private void WriteNumber(ReadOnlySpan<char> number)
    {
        if (number[0] == '-')
            _json.Append('-');
        number = number.TrimStart('-').TrimStart('0');
        if (number is not [>= '1' and <= '9', ..])
            _json.Append('0');
        for (var i = 0; i < number.Length; i++)
        {
            if (number[i] != '.' || number[(i + 1)..] is [>= '0' and <= '9', ..])
                _json.Append(number[i]);
        }
    }

    // Enumerating runes turns a lone surrogate, which many JSON readers refuse even when escaped, into U+FFFD.
    private void WriteString(string text)
    {
        Span<char> units = stackalloc char[2];
        _json.Append('"');
        foreach (var rune in text.EnumerateRunes())
        {
            _ = rune.Value switch
            {
                '"' => _json.Append("\\\""),
                '\\' => _json.Append("\\\\"),
                '\n' => _json.Append("\\n"),
                '\t' => _json.Append("\\t"),
                _ when Rune.IsControl(rune) => _json.Append(CultureInfo.InvariantCulture, $"\\u{rune.Value:x4}"),
                _ => _json.Append(units[..rune.EncodeToUtf16(units)]),
            };
        }
        _json.Append('"');
    }
}
