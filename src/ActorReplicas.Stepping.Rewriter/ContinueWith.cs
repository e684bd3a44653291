using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ActorReplicas.Stepping.Rewriter;

/// <summary>
/// Turns each short overload of <c>ContinueWith</c> into the full one. All start with a delegate and perhaps its state, and the
/// full one goes on with a token, options and a scheduler.
/// </summary>
internal static class ContinueWith
{
    public static bool NamesNoScheduler(MemberReference member) => member is MethodReference { Name: "ContinueWith" } method
        && method.DeclaringType.GetElementType() is { Namespace: "System.Threading.Tasks", Name: "Task" or "Task`1" }
        && method.Parameters[^1].ParameterType.Name != "TaskScheduler";

    public static List<Instruction> WithScheduler(MethodReference called, MethodBody body, MethodReference currentScheduler)
    {
        var module = body.Method.Module;
        var library = called.DeclaringType.GetElementType().Scope;
        var token = new TypeReference("System.Threading", "CancellationToken", module, library, valueType: true);
        var options = new TypeReference("System.Threading.Tasks", "TaskContinuationOptions", module, library, valueType: true);
        var last = called.Parameters[^1].ParameterType.Name;
        var hasToken = last == token.Name;
        var hasOptions = last == options.Name;

        List<Instruction> code = [];
        var loadOptions = Instruction.Create(OpCodes.Ldc_I4_0);
        if (hasOptions)
        {
            var kept = NewVariable(body, options);
            code.Add(Instruction.Create(OpCodes.Stloc, kept));
            loadOptions = Instruction.Create(OpCodes.Ldloc, kept);
        }

        if (!hasToken)
        {
            var none = NewVariable(body, token);
            code.Add(Instruction.Create(OpCodes.Ldloca, none));
            code.Add(Instruction.Create(OpCodes.Initobj, token));
            code.Add(Instruction.Create(OpCodes.Ldloc, none));
        }

        var leading = called.Parameters.SkipLast(hasToken || hasOptions ? 1 : 0).Select(parameter => parameter.ParameterType);
        var full = Overload(called, [.. leading, token, options, currentScheduler.ReturnType]);
        code.Add(loadOptions);
        code.Add(Instruction.Create(OpCodes.Call, currentScheduler));
        code.Add(Instruction.Create(OpCodes.Callvirt, full));
        return code;
    }

    private static VariableDefinition NewVariable(MethodBody body, TypeReference type)
    {
        var variable = new VariableDefinition(type);
        body.Variables.Add(variable);
        return variable;
    }

    private static MethodReference Overload(MethodReference called, TypeReference[] parameters)
    {
        var overload = new MethodReference(called.Name, called.ReturnType, called.DeclaringType) { HasThis = true };
        foreach (var parameter in parameters)
            overload.Parameters.Add(new ParameterDefinition(parameter));
        if (called is not GenericInstanceMethod { GenericArguments: [var result] })
            return overload;
        overload.GenericParameters.Add(new GenericParameter(overload));
        return new GenericInstanceMethod(overload) { GenericArguments = { result } };
    }
}
