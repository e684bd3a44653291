using System.Runtime.CompilerServices;
using Akka.Actor;

namespace ActorReplicas.Stepping.Hooks;

/// <summary>Whether this process runs on an Akka that calls the hooks.</summary>
internal static class Rewriting
{
    public static bool IsOn { get; } = typeof(ActorSystem).Assembly.IsDefined(typeof(IgnoresAccessChecksToAttribute), false);

    /// <summary>The end of an error that the rewriter might cure.</summary>
    public static string Advice => IsOn
        ? ""
        : " To step tasks, clocks, persistence, streams, other dispatchers and paths under /user, "
            + "reference the package ActorReplicas.Stepping.Rewriter.";
}
