using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ActorReplicas.DataFiles;

/// <summary>Turns the TeX of a BibTeX field into plain text.</summary>
internal static partial class Tex
{
    // Each accent's command, then the letters that take it, each followed by its accented form.
    private static readonly Dictionary<char, string> Accents = new()
    {
        ['\''] = "aácćeégǵiílĺnńoórŕsśuúyýzź",
        ['`'] = "aàeèiìoòuù",
        ['^'] = "aâcĉeêgĝhĥiîjĵoôsŝuûwŵyŷ",
        ['"'] = "aäeëiïoöuüyÿ",
        ['~'] = "aãiĩnñoõuũ",
        ['='] = "aāeēiīoōuū",
        ['.'] = "cċeėgġzżIİ",
        ['u'] = "aăeĕgğiĭoŏuŭ",
        ['v'] = "cčdďeělľnňrřsštťzž",
        ['H'] = "oőuű",
        ['c'] = "cçgģkķlļnņsştţ",
        ['k'] = "aąeęiįuų",
        ['r'] = "aåuů",
        ['d'] = "",
        ['b'] = "",
        ['t'] = "",
    };

    private static readonly (string Command, string Letter, string Ascii)[] Letters =
    [
        ("ss", "ß", "ss"), ("ae", "æ", "ae"), ("AE", "Æ", "Ae"), ("oe", "œ", "oe"), ("OE", "Œ", "Oe"), ("o", "ø", "o"),
        ("O", "Ø", "O"), ("l", "ł", "l"), ("L", "Ł", "L"), ("aa", "å", "a"), ("AA", "Å", "A"), ("i", "ı", "i"), ("j", "ȷ", "j"),
        ("dj", "đ", "d"), ("DJ", "Đ", "D"), ("textemdash", "—", "-"), ("textendash", "–", "-"), ("slash", "/", "/"),
    ];

    private static readonly HashSet<string> Fonts = ["em", "it", "bf", "rm", "sc", "sf", "sl", "tt", "cal", "relax"];

    private static readonly Dictionary<char, string> Unaccented = Accents.Values
        .SelectMany(pairs => pairs.Chunk(2).Concat(pairs.ToUpperInvariant().Chunk(2)), (_, pair) => (pair[1], $"{pair[0]}"))
        .Concat(Letters.Select(letter => (letter.Letter[0], letter.Ascii)))
        .DistinctBy(pair => pair.Item1)
        .ToDictionary();

    /// <summary>With accents as Unicode, and without braces, font changes and runs of white space.</summary>
    public static string ToText(string tex) => Blanks().Replace(Markup().Replace(tex, Translate), " ").Trim();

    /// <summary>The letters and digits of plain text, without their accents.</summary>
    public static string Bare(string text)
    {
        var bare = new StringBuilder();
        foreach (var rune in text.EnumerateRunes().Where(Rune.IsLetterOrDigit))
            bare.Append((rune.IsBmp ? Unaccented.GetValueOrDefault((char)rune.Value) : null) ?? rune.ToString());
        return bare.ToString();
    }

    private static string Translate(Match markup)
    {
        var groups = markup.Groups;
        if (groups["accent"].Success)
            return Accent(groups["accent"].Value[0], groups["letter"].Value[^1]);
        if (groups["symbol"].Success)
            return groups["symbol"].Value is "-" or "!" or "/" or "(" or ")" ? "" : groups["symbol"].Value.Replace('\\', ' ');
        if (groups["command"] is not { Success: true, Value: var command })
            return markup.Value == "~" ? " " : "";

        // A command with an argument only dresses it up. One without, such as \log or \LaTeX, reads as its name.
        return Array.Find(Letters, letter => letter.Command == command).Letter
               ?? (Fonts.Contains(command) || groups["argument"].Success ? "" : markup.Value[1..]);
    }

    private static string Accent(char accent, char letter)
    {
        var pairs = char.IsUpper(letter) ? Accents[accent].ToUpper(CultureInfo.InvariantCulture) : Accents[accent];
        return pairs.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var at ? $"{pairs[at + 1]}" : $"{letter}";
    }

    [GeneratedRegex(
        """
        \\(?<accent>['`^"~=.]|[uvHckrdbt](?![a-zA-Z]))\s*\{?\s*(?:(?<letter>\\[ij])(?![a-zA-Z])\s*|(?<letter>[a-zA-Z]))
        | \\(?:noopsort|hspace)\{[^{}]*\}
        | \\(?<command>[a-zA-Z]+)(?:(?<argument>(?=\{[^}]))|\s*)
        | \\(?<symbol>.)
        | [{}$~]
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex Markup();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();
}
