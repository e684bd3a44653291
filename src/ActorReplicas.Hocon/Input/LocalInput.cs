namespace ActorReplicas.Hocon;

/// <summary>This machine's files and this process's environment.</summary>
internal sealed class LocalInput : IInputSource
{
    private LocalInput()
    {
    }

    public static LocalInput Instance { get; } = new();

    public byte[]? ReadFile(string path, long maxBytes)
    {
        if (Directory.Exists(path))
            throw new IOException("it is a directory, not a file");
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return TextFile.ReadAtMost(file, maxBytes);
        }
        catch (IOException e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
        catch (UnauthorizedAccessException e)
        {
            throw new IOException("permission is denied", e);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException or PathTooLongException)
        {
            throw new IOException("that is not a valid file name", e);
        }
    }

    public string? Variable(string name) => name.Contains('\0') ? null : Environment.GetEnvironmentVariable(name);
}
