namespace ActorReplicas.Hocon;

/// <summary>Reads text however an editor saved it.</summary>
internal static class TextFile
{
    /// <summary>The file's text with LF line ends, or null if it is missing.</summary>
    public static string? Read(
        IInputSource source, string path, SourcePosition namedAt, long maxBytes, List<InputError>? warnings = null) =>
        ReadBytes(source, path, namedAt, maxBytes) is { } bytes ? TextEncoding.Decode(bytes, path, warnings) : null;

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

    /// <summary>For text that ships with the program.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => TextEncoding.Decode(bytes, "", warnings: null);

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
}
