namespace ActorReplicas.Hocon;

/// <summary>One mistake in an input file.</summary>
/// <param name="Position">Where it is.</param>
/// <param name="Message">Its cause, without a full stop.</param>
/// <param name="Fix">The likely fix, as a sentence, if one is known.</param>
public sealed record InputError(SourcePosition Position, string Message, string? Fix = null)
{
    private const int LongestQuote = 60;

    /// <summary>The mistake as <c>file:line:column: message. fix</c>, on one line and safe to print to a terminal.</summary>
    public override string ToString()
    {
        var text = Fix is null ? $"{Position}: {Message}" : $"{Position}: {Message}. {Fix}";
        return text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? $"\\u{(int)c:x4}" : $"{c}")) : text;
    }

    /// <summary>A user's text in quotes, cut to a length that suits a message.</summary>
    internal static string Quote(ReadOnlySpan<char> text) =>
        text.Length <= LongestQuote ? $"'{text}'" : $"'{text[..LongestQuote]}...'";

    /// <summary>A limit as messages spell it, whatever the culture: 1,000,000.</summary>
    internal static string Count(long count) => count.ToString("N0", System.Globalization.CultureInfo.InvariantCulture);
}
