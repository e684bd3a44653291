namespace ActorReplicas.Hocon;

internal static class Shell
{
    /// <summary>Quotes a word for a POSIX shell, if it needs it.</summary>
    public static string Quote(string word) =>
        word.Length > 0 && word.All(character => char.IsAsciiLetterOrDigit(character) || "-_./=:%,+".Contains(character))
        ? word
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
