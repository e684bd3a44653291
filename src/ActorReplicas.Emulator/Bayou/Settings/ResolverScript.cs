using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Checks;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Bayou.Settings;

/// <summary><c>conflicts.resolution = { script }</c>, which lends Bayou's sandbox to the item protocols.</summary>
internal static class ResolverScript
{
    public static IConflictResolver Read(Section resolution)
    {
        var resolver = new ScriptResolver(resolution["script"].Text());
        if (resolver.SyntaxError is { } error)
            resolution["script"].Problem($"cannot run: {error}");
        return resolver;
    }

    public static void ShowFailures(Observer observer, Report report)
    {
        foreach (var (item, failure) in report.Facts!.OfType<ResolverFailed>())
        {
            observer.Trace(TraceKind.Error, report.Replica,
                $"keeps the siblings of {item}, because the resolver failed: {failure}", item.Name);
            observer.ScriptFailed($"The resolver failed, so siblings were kept: {failure}");
        }
    }
}
