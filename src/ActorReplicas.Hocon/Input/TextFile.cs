using System.Text;
using System.Text.Unicode;

namespace ActorReplicas.Hocon;

/// <summary>Reads text however an editor saved it.</summary>
internal static class TextFile
{
    // UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
    private static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(true, true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <summary>The file's text with LF line ends, or null if it is missing.</summary>
    public static string? Read(IInputSource source, string path, SourcePosition namedAt, long maxBytes) =>
        ReadBytes(source, path, namedAt, maxBytes) is { } bytes ? Decode(bytes) : null;

    /// <summary>The file's bytes, or null if it is missing. Any other failure is blamed on the place that named it.</summary>
    public static byte[]? ReadBytes(IInputSource source, string path, SourcePosition namedAt, long maxBytes)
    {
        try
        {
            return source.ReadFile(path, maxBytes);
        }
        catch (IOException e)
        {
            throw new InputException(namedAt, $"cannot read '{path}': {e.Message.TrimEnd('.')}");
        }
    }

    /// <summary>Counts bytes as they come, since devices, pipes and compressed data state no length.</summary>
    public static byte[] ReadAtMost(Stream stream, long maxBytes)
    {
        const int Megabyte = 1 << 20;
        using var content = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (stream.Read(buffer) is > 0 and var count)
        {
            if (content.Length + count > maxBytes)
            {
                var limit = maxBytes % Megabyte == 0 ? $"{maxBytes / Megabyte} MB" : $"{InputError.Count(maxBytes)} bytes";
                throw new IOException($"it is larger than the limit of {limit}");
            }
            content.Write(buffer, 0, count);
        }
        return content.ToArray();
    }

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var encoding = EncodingOf(bytes);
        if (bytes.StartsWith(encoding.Preamble))
            bytes = bytes[encoding.Preamble.Length..];
        return WithLineFeeds(encoding.GetString(bytes));
    }

    public static string WithLineFeeds(string text) => text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    /// <summary>The path of a file that another file names: normalised by its text alone, and absolute only if one was.</summary>
    public static string Beside(string namingFile, string relativePath)
    {
        var combined = Path.Combine(Path.GetDirectoryName(namingFile) ?? "", relativePath);
        var root = Path.GetPathRoot(combined) ?? "";
        var names = new List<string>();
        foreach (var name in combined[root.Length..].Split('/', Path.DirectorySeparatorChar))
        {
            if (name == ".." && names is [.., not ".."])
                names.RemoveAt(names.Count - 1);
            else if (name is not ("" or ".") && (name != ".." || root.Length == 0))
                names.Add(name);
        }
        return root.Length + names.Count == 0 ? "." : root + string.Join('/', names);
    }

    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
                return encoding;
        }

        // Text holds no NUL, so zero bytes are the high halves of the ASCII punctuation in unmarked UTF-16.
        var sample = bytes[..Math.Min(bytes.Length, 4096)];
        int even = 0, odd = 0;
        for (var i = 0; i + 1 < sample.Length; i += 2)
        {
            even += sample[i] == 0 ? 1 : 0;
            odd += sample[i + 1] == 0 ? 1 : 0;
        }
        if (Math.Abs(odd - even) * 32 > sample.Length)
            return odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
        return Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }
}
