using ActorReplicas.Hocon;

namespace ActorReplicas.Scenarios;

/// <summary>The files of scenarios/, which the build embeds, under their paths in the repository.</summary>
internal sealed class Examples : IInputSource
{
    public static Examples Instance { get; } = new();

    /// <summary>The scenarios. A file whose name begins with an underscore is only there to be included.</summary>
    public static IEnumerable<string> Paths => typeof(Examples).Assembly.GetManifestResourceNames()
        .Where(
            path => path.StartsWith("scenarios/", StringComparison.Ordinal) && path.EndsWith(".conf", StringComparison.Ordinal))
        .Where(path => !NameOf(path).StartsWith('_'))
        .OrderBy(path => Path.GetDirectoryName(path), StringComparer.Ordinal)
        .ThenBy(NameOf, StringComparer.Ordinal);

    public static string NameOf(string path) => Path.GetFileNameWithoutExtension(path);

    /// <summary>The file in scenarios/engines that a scenario names as <c>vars.adapter</c>, or null if it needs none.</summary>
    public static string? AdapterOf(string path) =>
        ((Settings(path)["vars"] as HoconObject)?["adapter"] as HoconScalar)?.Text;

    public static HoconObject Settings(string path) => (HoconObject)HoconDocument.Load(path, Instance).Resolve();

    public byte[]? ReadFile(string path, long maxBytes)
    {
        using var stream = typeof(Examples).Assembly.GetManifestResourceStream(path.Replace('\\', '/'));
        if (stream is null)
            return null;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public string? Variable(string name) => null;
}
