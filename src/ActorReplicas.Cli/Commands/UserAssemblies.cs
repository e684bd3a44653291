using System.Reflection;
using ActorReplicas.Emulator;
using ActorReplicas.Protocols;

namespace ActorReplicas.Cli.Commands;

/// <summary>Finds the protocols and resolvers in assemblies that the user has named on the command line.</summary>
internal static class UserAssemblies
{
    public static Extensions Load(IEnumerable<string> paths)
    {
        var found = paths.SelectMany(Instances).ToList();
        return new Extensions { Protocols = [.. found.OfType<IProtocol>()], Resolvers = [.. found.OfType<IConflictResolver>()] };
    }

    private static List<object> Instances(string path)
    {
        try
        {
            List<object> instances = [.. Assembly.LoadFrom(path).GetExportedTypes()
                .Where(type => type is { IsAbstract: false, ContainsGenericParameters: false } && type.GetConstructor(Type.EmptyTypes) is not null)
                .Where(type => type.IsAssignableTo(typeof(IProtocol)) || type.IsAssignableTo(typeof(IConflictResolver)))
                .Select(type => Activator.CreateInstance(type)!)];
            return instances.Count > 0 ? instances : throw new UsageException(
                $"--assembly: '{path}' has no public IProtocol or IConflictResolver with a parameterless constructor.");
        }
        catch (Exception failure) when (failure is IOException or BadImageFormatException or TypeLoadException or TargetInvocationException or ArgumentException)
        {
            throw new UsageException($"--assembly: '{path}' cannot be loaded. {failure.GetBaseException().Message.Trim()}");
        }
    }
}
