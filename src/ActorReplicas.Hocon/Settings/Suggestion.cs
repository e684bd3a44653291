namespace ActorReplicas.Hocon;

/// <summary>Guesses what a misspelt word was meant to be.</summary>
internal static class Suggestion
{
    private const int LongestWord = 60;

    public static string? Closest(string word, IEnumerable<string> candidates)
    {
        if (word.Length > LongestWord)
            return null;
        var tolerance = Math.Max(1, word.Length / 3);
        var near = candidates
            .Where(candidate => Math.Abs(candidate.Length - word.Length) <= tolerance)
            .Select(
                candidate => (Candidate: candidate, Distance: Distance(word.ToUpperInvariant(), candidate.ToUpperInvariant())))
            .Where(guess => guess.Distance <= tolerance && guess.Distance < word.Length)
            .OrderBy(guess => guess.Distance);
        return near.FirstOrDefault().Candidate
            ?? candidates.FirstOrDefault(
                candidate => word.Length > 3 && candidate.Contains(word, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Edits needed, with a swap of neighbours as one.</summary>
    private static int Distance(string from, string to)
    {
        var edits = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(
                        Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[from.Length, to.Length];
    }
}
