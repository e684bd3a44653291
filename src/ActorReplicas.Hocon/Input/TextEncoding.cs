using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace ActorReplicas.Hocon;

/// <summary>Turns bytes into text. No byte is ever replaced in silence, and a guess comes with a warning.</summary>
internal static class TextEncoding
{
    // UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
    private static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(true, true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <summary>The encoding with this IANA name, or null.</summary>
    public static Encoding? Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>
    /// The text, with LF line ends. A byte-order mark wins over a <paramref name="stated"/> encoding.
    /// <paramref name="howToState"/> is the line that would state one, if the file's reader has such a setting.
    /// </summary>
    public static string Decode(
        ReadOnlySpan<byte> bytes, string path, List<InputError>? warnings, Encoding? stated = null, string? howToState = null)
    {
        var otherwise = howToState is null ? "" : $", or name its encoding: {howToState}";
        var encoding = ByMark(bytes) ?? stated ?? UnmarkedUtf16(bytes) ?? (IsMeantAsUtf8(bytes) ? Encoding.UTF8 : null);
        if (encoding is null)
        {
            var guessed = TextFile.WithLineFeeds(Named("windows-1252")!.GetString(bytes));
            var first = guessed.AsSpan().IndexOfAnyExceptInRange('\0', '\x7F');
            warnings?.Add(new(
                End(guessed.AsSpan(0, first), path),
                $"the file is not UTF-8, so its encoding was guessed to be windows-1252, which gives '{guessed[first]}' here",
                $"Save it as UTF-8{otherwise}."));
            return guessed;
        }

        if (bytes.StartsWith(encoding.Preamble))
            bytes = bytes[encoding.Preamble.Length..];
        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
        try
        {
            return TextFile.WithLineFeeds(strict.GetString(bytes));
        }
        catch (DecoderFallbackException e)
        {
            var before = TextFile.WithLineFeeds(encoding.GetString(bytes[..Math.Clamp(e.Index, 0, bytes.Length)]));
            throw new InputException(
                End(before, path),
                $"the file is read as {encoding.WebName}, in which 0x{Convert.ToHexString(e.BytesUnknown ?? [])} is no character",
                $"Correct it and save the file as UTF-8{otherwise}.");
        }
    }

    private static SourcePosition End(ReadOnlySpan<char> text, string path) =>
        new(path, text.Count('\n') + 1, text.Length - text.LastIndexOf('\n'));

    private static Encoding? ByMark(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
                return encoding;
        }
        return null;
    }

    // Text holds no NUL, so zero bytes are the high halves of the ASCII punctuation in unmarked UTF-16.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        var sample = bytes[..Math.Min(bytes.Length, 4096)];
        int even = 0, odd = 0;
        for (var i = 0; i + 1 < sample.Length; i += 2)
        {
            even += sample[i] == 0 ? 1 : 0;
            odd += sample[i + 1] == 0 ? 1 : 0;
        }
        return Math.Abs(odd - even) * 32 <= sample.Length ? null : odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    // A code page's letters seldom form a UTF-8 sequence by chance, so a file that has one is UTF-8 with stray bytes.
    private static bool IsMeantAsUtf8(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
            return true;
        for (int length; !bytes.IsEmpty; bytes = bytes[length..])
        {
            if (Rune.DecodeFromUtf8(bytes, out _, out length) == OperationStatus.Done && length > 1)
                return true;
        }
        return false;
    }
}
