using System.Collections.Concurrent;
using System.Text;
using ActorReplicas.Hocon;
using ActorReplicas.Reports;

namespace ActorReplicas.Cli.Output;

/// <summary>A file that appears whole or not at all: it is written beside its place, and moved there when finished.</summary>
internal sealed class OutputFile : IDisposable
{
    private static readonly ConcurrentDictionary<string, bool> Unfinished = new();

    private readonly string _name;
    private readonly string _path;
    private readonly string? _draft;

    private OutputFile(string path)
    {
        _name = path;

        // Devices and pipes cannot be replaced, so they are written as they are.
        _path = IsDevice(path) ? path : Real(path);
        var stream = IsDevice(_path) ? Open(_path, FileMode.Create) : OpenIfPipe(_path);
        if (stream is null)
        {
            _draft = $"{_path}.{Environment.ProcessId}.part";
            if (!Unfinished.TryAdd(_draft, true))
                throw new UsageException($"'{path}' is named for two outputs. Give each its own file.");
            stream = OpenDraft(_draft, _path);
        }

        Writer = new StreamWriter(stream, new UTF8Encoding(false)) { NewLine = "\n" };
    }

    public TextWriter Writer { get; }

    /// <summary>Opens the file that an option names, before the work begins, so that a bad path wastes none of it.</summary>
    /// <param name="option">The option, for messages.</param>
    /// <param name="path">Its value, or null if it was not given.</param>
    /// <param name="inputs">Files that must not be overwritten.</param>
    public static OutputFile? For(string option, string? path, params IEnumerable<string> inputs)
    {
        if (path is null)
            return null;
        if (path == "-")
            throw new UsageException($"{option} needs a file's name. For standard output, write /dev/stdout.");
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new UsageException($"{option} needs a file's name, and '{path}' is not one.");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new UsageException($"{option}: the folder of '{path}' does not exist. Create it first.");
        if (inputs.Any(input => AreOneFile(input, path)))
            throw new UsageException($"{option} would overwrite '{path}', which is an input. Choose another name.");
        return new OutputFile(path);
    }

    public static bool AreOneFile(string path, string other) => Real(path) == Real(other);

    public static void Write(string path, string text)
    {
        using var file = new OutputFile(path);
        file.Writer.Write(text);
        file.Finish();
    }

    public static void DiscardUnfinished()
    {
        foreach (var draft in Unfinished.Keys)
            File.Delete(draft);
    }

    public void Finish(Page page)
    {
        page.Write(Writer, _name);
        Finish();
    }

    public void Finish(IReadOnlyList<JUnitSuite> suites)
    {
        JUnitSuite.Write(Writer, suites);
        Finish();
    }

    public void Finish()
    {
        Writer.Dispose();
        if (_draft is null)
            return;
        File.Move(_draft, _path, overwrite: true);
        Unfinished.TryRemove(_draft, out _);
    }

    public void Dispose()
    {
        try
        {
            Writer.Dispose();
        }
        finally
        {
            if (_draft is not null && Unfinished.TryRemove(_draft, out _))
                File.Delete(_draft);
        }
    }

    private static bool IsDevice(string path) =>
        Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal) && !path.Contains("/shm/", StringComparison.Ordinal);

    private static FileStream Open(string path, FileMode mode) => new(path, mode, FileAccess.Write, FileShare.ReadWrite);

    // .NET cannot ask what kind of file a path is, but a pipe cannot seek. Opening one waits for its reader, as a shell does.
    private static FileStream? OpenIfPipe(string path)
    {
        if (!File.Exists(path))
            return null;
        var stream = Open(path, FileMode.Open);
        if (!stream.CanSeek)
            return stream;
        stream.Dispose();
        return null;
    }

    /// <summary>From the start, the draft is as private as the file that it will replace.</summary>
    private static FileStream OpenDraft(string draft, string path)
    {
        if (OperatingSystem.IsWindows() || !File.Exists(path))
            return Open(draft, FileMode.Create);
        var mode = File.GetUnixFileMode(path);
        var stream = new FileStream(
            draft, new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write, UnixCreateMode = mode });

        // The umask may have taken some of it away.
        File.SetUnixFileMode(stream.SafeFileHandle, mode);
        return stream;
    }

    private static string Real(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName : null) ?? Path.GetFullPath(path);
}
