namespace ActorReplicas.Stepping.Hooks;

/// <summary>
/// Marks a hook: a method that the rewriter calls wherever code uses a member. The rewriter reads these attributes from the built
/// assembly, so the hooks are its whole list of what to change. Outside a step every hook leaves things as they were.
/// </summary>
/// <param name="member">As <c>Namespace.Type::Name</c>.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal abstract class HookAttribute(string member) : Attribute
{
    public string Member => member;

    /// <summary>
    /// Only in methods whose <c>Namespace.Type::Name</c> starts with this. If that type has no such use, the build fails.
    /// </summary>
    public string? In { get; set; }

    /// <summary>Not in methods whose <c>Namespace.Type::Name</c> starts with this.</summary>
    public string? NotIn { get; set; }
}

/// <summary>Called in place of the overload with the same parameters. The instance, if there is one, comes first.</summary>
internal sealed class InsteadOfAttribute(string member) : HookAttribute(member);

/// <summary>Takes the member's result, and returns what the caller gets.</summary>
internal sealed class ResultOfAttribute(string member) : HookAttribute(member);

/// <summary>Takes the last argument of each overload where it has this type, and returns what the member gets.</summary>
internal sealed class LastArgumentOfAttribute(string member) : HookAttribute(member);
