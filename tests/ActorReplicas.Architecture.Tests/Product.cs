namespace ActorReplicas.Architecture.Tests;

/// <summary>The built assemblies, and the projects that they come from.</summary>
internal static class Product
{
    public static IReadOnlyList<string> Files { get; } =
    [
        .. Directory.GetFiles(AppContext.BaseDirectory, "ActorReplicas.*.dll").Where(file => !file.EndsWith(".Tests.dll")),
        Path.Combine(AppContext.BaseDirectory, "replicas.dll"),
    ];

    public static IEnumerable<string> SourcesIn(string folder) => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
        .Where(file => !Path.GetRelativePath(folder, file).Split(Path.DirectorySeparatorChar).Contains("obj"));
}
