using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;
using Mono.Cecil;

namespace ActorReplicas.Stepping.Rewriter.Tests;

public sealed class ToolTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();
    private readonly AssemblyRewriter _rewriter = new(typeof(Simulation).Assembly.Location);

    public void Dispose()
    {
        _rewriter.Dispose();
        _folder.Delete(recursive: true);
    }

    [Fact]
    public async Task Rewritten_code_keeps_its_line_numbers()
    {
        await Task.Run(() => DateTime.UtcNow).ContinueWith(_ => Guid.NewGuid(), TaskContinuationOptions.None);

        Assert.Equal(ThisLine(), new StackFrame(0, needFileInfo: true).GetFileLineNumber());
    }

    [Theory]
    [InlineData("Akka")]
    [InlineData("Akka.Persistence")]
    [InlineData("Akka.Streams")]
    public void Every_method_that_calls_a_hook_still_compiles(string name)
    {
        var assembly = Assembly.Load(name);
        using var module = ModuleDefinition.ReadModule(assembly.Location);
        var changed = (
            from method in module.GetTypes().SelectMany(type => type.Methods)
            where method.Body?.Instructions.Any(code => code.Operand is MethodReference called && IsHook(called)) == true
            select assembly.ManifestModule.ResolveMethod(method.MetadataToken.ToInt32())).ToList();

        Assert.True(changed.Count > 20);
        Assert.All(changed, Compile);
    }

    [Fact]
    public void An_assembly_is_not_rewritten_twice() =>
        Assert.Equal(0, _rewriter.Rewrite(typeof(ToolTests).Assembly.Location, _folder.FullName));

    [Fact]
    public void An_Akka_without_a_place_that_we_rely_on_is_refused()
    {
        var path = Path.Combine(_folder.FullName, "Akka.dll");
        using (var empty = AssemblyDefinition.CreateAssembly(new("Akka", new Version(2, 0, 0)), "Akka", ModuleKind.Dll))
            empty.Write(path);

        var failure = Assert.Throws<RewriteException>(() => _rewriter.Rewrite(path, Path.Combine(_folder.FullName, "out")));

        Assert.Matches("relies on the use of Akka.* missing from Akka 2.0.0", failure.Message);
    }

    [Fact]
    public void A_file_that_is_no_assembly_is_refused()
    {
        var path = Path.Combine(_folder.FullName, "notes.dll");
        File.WriteAllText(path, "notes");

        var failure = Assert.Throws<RewriteException>(() => _rewriter.Rewrite(path, _folder.FullName));

        Assert.Contains("is not a .NET assembly", failure.Message);
    }

    private static int ThisLine([CallerLineNumber] int line = 0) => line;

    private static bool IsHook(MethodReference method) => method.DeclaringType.Namespace == "ActorReplicas.Stepping.Hooks";

    private static void Compile(MethodBase method)
    {
        var arguments = method.DeclaringType.GetGenericArguments()
            .Concat(method.IsGenericMethod ? method.GetGenericArguments() : []);
        if (arguments.All(argument => argument.GetGenericParameterConstraints().Length == 0))
            RuntimeHelpers.PrepareMethod(method.MethodHandle, [.. arguments.Select(_ => typeof(object).TypeHandle)]);
    }
}
