namespace ActorReplicas.DataFiles;

/// <summary>BibTeX's lists of names: <c>First von Last and von Last, First and {A Company}</c>.</summary>
internal static class BibNames
{
    /// <summary>The first person's last name with its particles, in letters without accents: <c>VanDenBerg</c>.</summary>
    public static string FirstSurname(string names)
    {
        var words = Words(names).TakeWhile(word => !word.Equals("and", StringComparison.OrdinalIgnoreCase)).ToList();
        var comma = words.IndexOf(",");
        var parts = words.Take(comma < 0 ? words.Count : comma).Select(word => Tex.Bare(Tex.ToText(word)))
            .Where(word => word != "").ToList();
        var particle = parts.FindIndex(word => char.IsLower(word[0]));
        var start = comma >= 0 ? 0 : particle >= 0 ? particle : parts.Count - 1;
        return string.Concat(parts.Skip(start).Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
    }

    /// <summary>Splits outside braces. A comma is a word of its own.</summary>
    private static IEnumerable<string> Words(string names)
    {
        var start = 0;
        var depth = 0;
        for (var at = 0; at <= names.Length; at++)
        {
            var next = at < names.Length ? names[at] : ' ';
            depth += next switch { '{' => 1, '}' => -1, _ => 0 };
            if (depth > 0 || !(char.IsWhiteSpace(next) || next is ',' or '~') || IsPartOfAccent(names.AsSpan(start, at - start)))
                continue;
            if (at > start)
                yield return names[start..at];
            if (next == ',')
                yield return ",";
            start = at + 1;
        }
    }

    // As the tilde in Mu\~noz, and the space in Fran\c cois.
    private static bool IsPartOfAccent(ReadOnlySpan<char> before) =>
        before is [.., '\\'] or [.., '\\', 'c' or 'v' or 'u' or 'H' or 'k'];
}
