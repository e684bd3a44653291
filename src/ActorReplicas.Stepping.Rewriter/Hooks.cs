using Mono.Cecil;

namespace ActorReplicas.Stepping.Rewriter;

/// <summary>The hooks of ActorReplicas.Stepping, and which of them the assembly in hand has needed.</summary>
internal sealed class Hooks(ModuleDefinition stepping)
{
    private readonly ILookup<string, Hook> _byName = Hook.AllIn(stepping).ToLookup(hook => hook.Member.Split("::")[1]);
    private readonly HashSet<Hook> _used = [];

    public MethodDefinition Suspending { get; } = MethodOf(stepping, "ActorReplicas.Stepping.Hooks.TaskHooks", "Suspending");

    public MethodDefinition CurrentScheduler { get; } =
        MethodOf(stepping, "ActorReplicas.Stepping.Hooks.TaskHooks", "CurrentScheduler");

    /// <summary>The constructor of the attribute that gives a rewritten assembly access to the hooks.</summary>
    public MethodDefinition Mark { get; } =
        MethodOf(stepping, "System.Runtime.CompilerServices.IgnoresAccessChecksToAttribute", ".ctor");

    public Hook? For(MemberReference member, string caller)
    {
        var found = _byName[member.Name]
            .FirstOrDefault(hook => hook.Member == Hook.NameOf(member) && hook.AppliesIn(caller) && hook.Fits(member));
        if (found is not null)
            _used.Add(found);
        return found;
    }

    /// <summary>A hook for the inside of Akka that found no place would leave a simulation quietly wrong.</summary>
    public void RequireAllPlacedIn(ModuleDefinition module)
    {
        var lost = _byName.SelectMany(hooks => hooks)
            .FirstOrDefault(hook => hook.Host is { } host && IsHome(module, host) && !_used.Contains(hook));
        if (lost is not null)
        {
            throw new RewriteException($"Stepping relies on the use of {lost.Member} in {lost.In}, which is missing from "
                + $"{module.Assembly.Name.Name} {module.Assembly.Name.Version.ToString(3)}. It supports Akka 1.5.75.");
        }
    }

    private static bool IsHome(ModuleDefinition module, string type) =>
        module.Assembly.Name.Name == (type.StartsWith("Akka.TestKit.", StringComparison.Ordinal) ? "Akka.TestKit" : "Akka");

    private static MethodDefinition MethodOf(ModuleDefinition stepping, string type, string name) =>
        stepping.GetType(type)?.Methods.FirstOrDefault(method => method.Name == name) ?? throw new RewriteException(
            $"{stepping.Name} has no {type}.{name}. Use the same version of ActorReplicas.Stepping as of the rewriter.");
}
