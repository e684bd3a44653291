namespace ActorReplicas.Cli.Tests.Engines;

/// <summary>Without node or the adapters' packages the test is skipped, except in CI, where it fails.</summary>
public sealed class NodeTheoryAttribute : TheoryAttribute
{
    public NodeTheoryAttribute()
    {
        if (Environment.GetEnvironmentVariable("CI") == "true")
            return;
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        if (!path.Any(folder => File.Exists(Path.Combine(folder, "node"))))
            Skip = "node is not on PATH. .ci/adapters installs it.";
        else if (!Directory.Exists(Packages))
            Skip = "The adapters' packages are not installed. Run npm install in scenarios/engines.";
    }

    public static string Packages => Repository.PathOf("scenarios/engines/node_modules");
}
