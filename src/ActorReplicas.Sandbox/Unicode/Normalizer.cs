using System.Globalization;
using System.Text;

namespace ActorReplicas.Sandbox.Unicode;

/// <summary>
/// Unicode's normal forms (UAX #15), from a table of our own. The runtime's depend on the machine's ICU, and do nothing in a
/// process with invariant globalization, so replicas that used them could disagree.
/// </summary>
internal static class Normalizer
{
    // Hangul syllables are a lead, a vowel and perhaps a tail, and are computed instead of listed.
    private const int FirstSyllable = 0xAC00;
    private const int FirstLead = 0x1100;
    private const int FirstVowel = 0x1161;
    private const int NoTail = 0x11A7;
    private const int Leads = 19;
    private const int Vowels = 21;
    private const int Tails = 28;

    private static readonly Dictionary<int, int> Classes = [];
    private static readonly Dictionary<int, (bool IsCompatibility, int[] Parts)> Decompositions = [];
    private static readonly Dictionary<(int, int), int> Compositions = [];

    static Normalizer()
    {
        using var table = new StreamReader(typeof(Normalizer).Assembly.GetManifestResourceStream("normalization.txt")!);
        while (table.ReadLine() is { } line)
        {
            if (line.Split(' ') is not [not "#" and var code, var combining, var kind, .. var codes])
                continue;
            var point = Hex(code);
            var parts = Array.ConvertAll(codes, Hex);
            Classes[point] = Hex(combining);
            if (parts.Length > 0)
                Decompositions[point] = (kind == "~", parts);
            if (kind == "=")
                Compositions[(parts[0], parts[1])] = point;
        }
    }

    public static string Normalize(string text, bool compatibility, bool compose)
    {
        List<int> points = [];
        for (var at = 0; at < text.Length; at++)
            Decompose(char.IsSurrogatePair(text, at) ? char.ConvertToUtf32(text, at++) : text[at], compatibility, points);
        var ordered = InCanonicalOrder(points);

        var normal = new StringBuilder();
        foreach (var point in compose ? Compose(ordered) : ordered)
            _ = point <= char.MaxValue ? normal.Append((char)point) : normal.Append(char.ConvertFromUtf32(point));
        return normal.ToString();
    }

    private static void Decompose(int point, bool compatibility, List<int> points)
    {
        if (point - FirstSyllable is >= 0 and < Leads * Vowels * Tails and var syllable)
        {
            points.Add(FirstLead + (syllable / Tails / Vowels));
            points.Add(FirstVowel + (syllable / Tails % Vowels));
            if (syllable % Tails > 0)
                points.Add(NoTail + (syllable % Tails));
        }
        else if (Decompositions.TryGetValue(point, out var entry) && (compatibility || !entry.IsCompatibility))
        {
            foreach (var part in entry.Parts)
                Decompose(part, compatibility, points);
        }
        else
        {
            points.Add(point);
        }
    }

    // The marks after each letter are sorted by class, stably.
    private static IEnumerable<int> InCanonicalOrder(List<int> points)
    {
        var letters = 0;
        return points
            .Select(point => (Point: point, Place: (ClassOf(point) == 0 ? ++letters : letters, ClassOf(point))))
            .OrderBy(entry => entry.Place)
            .Select(entry => entry.Point);
    }

    private static List<int> Compose(IEnumerable<int> points)
    {
        List<int> composed = [];
        var letter = -1;
        foreach (var point in points)
        {
            var reachesLetter = letter >= 0 && (letter == composed.Count - 1 || ClassOf(composed[^1]) < ClassOf(point));
            if (reachesLetter && Composite(composed[letter], point) is { } composite)
            {
                composed[letter] = composite;
                continue;
            }

            if (ClassOf(point) == 0)
                letter = composed.Count;
            composed.Add(point);
        }

        return composed;
    }

    private static int? Composite(int first, int second)
    {
        if (first - FirstLead is >= 0 and < Leads and var lead && second - FirstVowel is >= 0 and < Vowels and var vowel)
            return FirstSyllable + (((lead * Vowels) + vowel) * Tails);
        var lacksTail = first - FirstSyllable is >= 0 and < Leads * Vowels * Tails and var syllable && syllable % Tails == 0;
        if (lacksTail && second - NoTail is > 0 and < Tails and var tail)
            return first + tail;
        return Compositions.TryGetValue((first, second), out var composite) ? composite : null;
    }

    private static int ClassOf(int point) => Classes.GetValueOrDefault(point);

    private static int Hex(string digits) => int.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
}
