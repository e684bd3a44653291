using Mono.Cecil;

namespace ActorReplicas.Stepping.Rewriter;

internal enum HookKind
{
    InsteadOf,
    ResultOf,
    LastArgumentOf,
}

/// <summary>A method of ActorReplicas.Stepping, and one of the attributes that say where it is called.</summary>
internal sealed record Hook(HookKind Kind, string Member, string? In, string? NotIn, MethodDefinition Method)
{
    /// <summary>The type that must use the member, if the hook names one.</summary>
    public string? Host => In?.Split('/', ':')[0];

    public static IEnumerable<Hook> AllIn(ModuleDefinition module) =>
        from method in module.Types.SelectMany(type => type.Methods)
        from attribute in method.CustomAttributes
        from kind in Enum.GetValues<HookKind>()
        where attribute.AttributeType.Name == $"{kind}Attribute"
        select new Hook(
            kind, (string)attribute.ConstructorArguments[0].Value, Named(attribute, "In"), Named(attribute, "NotIn"), method);

    public static string NameOf(MemberReference member) => $"{member.DeclaringType.GetElementType().FullName}::{member.Name}";

    public bool AppliesIn(string caller) => (In is null || caller.StartsWith(In, StringComparison.Ordinal))
        && (NotIn is null || !caller.StartsWith(NotIn, StringComparison.Ordinal));

    /// <summary>Whether it is for this overload of its member.</summary>
    public bool Fits(MemberReference member)
    {
        var takes = Method.Parameters.Select(parameter => ShapeOf(parameter.ParameterType));
        if (member is not MethodReference method)
            return Kind == HookKind.ResultOf;
        var passed = method.Parameters.Select(parameter => ShapeOf(parameter.ParameterType));
        return Kind switch
        {
            HookKind.InsteadOf => takes.Skip(method.HasThis && method.Name != ".ctor" ? 1 : 0).SequenceEqual(passed),
            HookKind.LastArgumentOf => takes.SequenceEqual(passed.TakeLast(1)),
            _ => takes.SequenceEqual([ShapeOf(method.ReturnType)]),
        };
    }

    /// <summary>
    /// The hook as a module calls it. A generic one takes the type arguments of the member's type and then its own.
    /// </summary>
    public MethodReference ImportInto(ModuleDefinition module, MemberReference member)
    {
        var imported = module.ImportReference(Method);
        if (!Method.HasGenericParameters)
            return imported;
        var generic = new GenericInstanceMethod(imported);
        foreach (var argument in new[] { member.DeclaringType, member }.OfType<IGenericInstance>().SelectMany(ArgumentsOf))
            generic.GenericArguments.Add(argument);
        return generic;
    }

    private static IEnumerable<TypeReference> ArgumentsOf(IGenericInstance instance) => instance.GenericArguments;

    private static string? Named(CustomAttribute attribute, string name) =>
        (string?)attribute.Properties.FirstOrDefault(property => property.Name == name).Argument.Value;

    /// <summary>A type's name, with every type parameter called T.</summary>
    private static string ShapeOf(TypeReference type) => type switch
    {
        GenericParameter => "T",
        GenericInstanceType generic =>
            $"{generic.ElementType.FullName}<{string.Join(',', generic.GenericArguments.Select(ShapeOf))}>",
        _ => type.FullName,
    };
}
