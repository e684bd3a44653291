using System.Runtime.InteropServices;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ActorReplicas.Stepping.Rewriter;

/// <summary>Makes rewritten copies of assemblies, with their symbols.</summary>
internal sealed class AssemblyRewriter : IDisposable
{
    private readonly DefaultAssemblyResolver _resolver = new();
    private readonly ModuleDefinition _stepping;

    /// <param name="stepping">The path of ActorReplicas.Stepping.dll, in a folder with what the assemblies refer to.</param>
    public AssemblyRewriter(string stepping)
    {
        var runtime = Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory());
        _resolver.AddSearchDirectory(Path.GetDirectoryName(Path.GetFullPath(stepping)));
        _resolver.AddSearchDirectory(runtime);

        // A web application refers to a second shared framework, which is not copied to the output.
        var web = Path.Combine(runtime, "..", "..", "Microsoft.AspNetCore.App");
        foreach (var version in Directory.Exists(web) ? Directory.GetDirectories(web) : [])
            _resolver.AddSearchDirectory(version);
        _stepping = Read(stepping);
    }

    /// <summary>Writes the copy into a folder, and returns how many places it changed.</summary>
    public int Rewrite(string source, string folder)
    {
        var target = Path.Combine(folder, Path.GetFileName(source));
        var hooks = new Hooks(_stepping);
        using var module = Read(source);
        if (!module.Attributes.HasFlag(ModuleAttributes.ILOnly))
            throw new RewriteException($"{source} holds native code, and cannot be rewritten. Build it without ReadyToRun.");
        try
        {
            var isRewritten = module.Assembly.CustomAttributes.Any(IsMark);
            var places = isRewritten ? 0 : AddHooks(module, hooks);
            Directory.CreateDirectory(folder);
            File.Delete(Path.ChangeExtension(target, ".pdb"));
            module.Write(target, new WriterParameters { WriteSymbols = module.HasSymbols });
            return places;
        }
        catch (Exception failure) when (failure is not RewriteException)
        {
            // Half a file would count as up to date in the next build.
            if (File.Exists(target))
                File.Delete(target);
            throw new RewriteException($"{source} cannot be rewritten: {failure.Message}");
        }
    }

    public void Dispose()
    {
        _stepping.Dispose();
        _resolver.Dispose();
    }

    private static bool IsMark(CustomAttribute attribute) => attribute.AttributeType.Name == "IgnoresAccessChecksToAttribute"
        && attribute.ConstructorArguments is [{ Value: "ActorReplicas.Stepping" }];

    private static int AddHooks(ModuleDefinition module, Hooks hooks)
    {
        var methods = module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody);
        var places = methods.Sum(method => new MethodRewriter(method, hooks).Rewrite());
        hooks.RequireAllPlacedIn(module);
        module.Assembly.CustomAttributes.Add(new CustomAttribute(module.ImportReference(hooks.Mark))
        {
            ConstructorArguments = { new(module.TypeSystem.String, "ActorReplicas.Stepping") },
        });
        return places;
    }

    private ModuleDefinition Read(string path)
    {
        try
        {
            return ModuleDefinition.ReadModule(path, new ReaderParameters
            {
                AssemblyResolver = _resolver,
                InMemory = true,
                SymbolReaderProvider = new DefaultSymbolReaderProvider(throwIfNoSymbol: false),
                ThrowIfSymbolsAreNotMatching = false,
            });
        }
        catch (BadImageFormatException)
        {
            throw new RewriteException($"{path} is not a .NET assembly.");
        }
    }
}
