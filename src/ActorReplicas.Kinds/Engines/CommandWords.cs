using System.Text.RegularExpressions;

namespace ActorReplicas.Kinds.Engines;

internal static partial class CommandWords
{
    /// <summary>Splits at spaces outside quotes, and expands nothing. Null if a quote is left open.</summary>
    public static List<string>? Split(string command) => Word().Replace(command, "").Trim().Length > 0
        ? null
        : [.. Word().Matches(command).Select(word => string.Concat(word.Groups["part"].Captures.Select(part => part.Value)))];

    [GeneratedRegex("""(?:"(?<part>[^"]*)"|'(?<part>[^']*)'|(?<part>[^\s"']+))+""")]
    private static partial Regex Word();
}
