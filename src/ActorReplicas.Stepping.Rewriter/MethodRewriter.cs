using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace ActorReplicas.Stepping.Rewriter;

/// <summary>Puts the calls of hooks into one method.</summary>
internal sealed class MethodRewriter(MethodDefinition method, Hooks hooks)
{
    private readonly MethodBody _body = method.Body;
    private readonly string _name = Hook.NameOf(method);

    private ModuleDefinition Module => method.Module;

    /// <summary>Returns how many places it changed.</summary>
    public int Rewrite()
    {
        var changes = (
            from site in _body.Instructions
            where site.OpCode.Code is Code.Call or Code.Callvirt or Code.Newobj or Code.Ldfld
            let code = CodeFor(site, (MemberReference)site.Operand)
            where code is not null
            select (site, code)).ToList();
        if (changes.Count == 0)
            return 0;

        // A short branch might no longer reach.
        _body.SimplifyMacros();
        foreach (var (site, code) in changes)
            Replace(site, code);
        _body.OptimizeMacros();
        return changes.Count;
    }

    private static Instruction Copy(Instruction site) =>
        site.Operand is FieldReference field
            ? Instruction.Create(site.OpCode, field)
            : Instruction.Create(site.OpCode, (MethodReference)site.Operand);

    private static bool IsSuspension(MemberReference member) =>
        member is GenericInstanceMethod { Name: "AwaitUnsafeOnCompleted" or "AwaitOnCompleted" };

    /// <summary>A hook calls the member virtually, which from a call of the base method would never end.</summary>
    private static bool CallsBase(Instruction site) => site.OpCode == OpCodes.Call
        && site.Operand is MethodReference { HasThis: true } called
        && (called.Name == ".ctor" || called.Resolve()?.IsVirtual == true);

    private List<Instruction>? CodeFor(Instruction site, MemberReference member)
    {
        // Nothing may come between a prefix and its call.
        if (site.Previous?.OpCode == OpCodes.Constrained)
            return null;
        if (IsSuspension(member))
            return Suspension(site, (GenericInstanceMethod)member);
        if (ContinueWith.NamesNoScheduler(member))
            return ContinueWith.WithScheduler((MethodReference)member, _body, Module.ImportReference(hooks.CurrentScheduler));
        if (hooks.For(member, _name) is not { } hook || (hook.Kind == HookKind.InsteadOf && CallsBase(site)))
            return null;
        var call = Instruction.Create(OpCodes.Call, hook.ImportInto(Module, member));
        return hook.Kind switch
        {
            HookKind.InsteadOf => [call],
            HookKind.ResultOf => [Copy(site), call],
            _ => [call, Copy(site)],
        };
    }

    private List<Instruction> Suspension(Instruction site, GenericInstanceMethod suspend)
    {
        // WithCancellation gives a configured awaiter too, and it stays in the context.
        var isConfigured = suspend.GenericArguments[0].Name.StartsWith("Configured", StringComparison.Ordinal)
            && _body.Instructions.Any(other => other.Operand is MethodReference { Name: "ConfigureAwait" });
        return
        [
            Instruction.Create(isConfigured ? OpCodes.Ldc_I4_1 : OpCodes.Ldc_I4_0),
            Instruction.Create(OpCodes.Call, Module.ImportReference(hooks.Suspending)),
            Copy(site),
        ];
    }

    /// <summary>
    /// The old instruction becomes the first new one, so branches, handlers and line numbers still point at it.
    /// </summary>
    private void Replace(Instruction site, List<Instruction> code)
    {
        if (site.Previous?.OpCode == OpCodes.Tail)
            site.Previous.OpCode = OpCodes.Nop;
        site.OpCode = code[0].OpCode;
        site.Operand = code[0].Operand;
        var writer = _body.GetILProcessor();
        foreach (var instruction in code.Skip(1).Reverse())
            writer.InsertAfter(site, instruction);
    }
}
