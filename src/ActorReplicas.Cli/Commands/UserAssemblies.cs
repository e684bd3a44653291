using System.Reflection;
using ActorReplicas.Bayou;
using ActorReplicas.Emulator;
using ActorReplicas.Protocols;

namespace ActorReplicas.Cli.Commands;

/// <summary>
/// Finds the protocols, resolvers and merge procedures in assemblies that the user has named on the command line.
/// </summary>
internal static class UserAssemblies
{
    public static UserCode Load(IEnumerable<string> paths)
    {
        var found = paths.SelectMany(Contents).ToList();
        return new UserCode
        {
            Protocols = [.. found.OfType<IProtocol>()],
            Resolvers = [.. found.OfType<IConflictResolver>()],
            MergeProcedures = found.OfType<MergeProcedure>().DistinctBy(merge => merge.Method.Name)
                .ToDictionary(merge => merge.Method.Name),
        };
    }

    private static List<object> Contents(string path)
    {
        try
        {
            var types = Assembly.LoadFrom(path).GetExportedTypes().Where(type => !type.ContainsGenericParameters).ToList();
            List<object> found =
                [.. types.Where(IsPlugIn).Select(type => Activator.CreateInstance(type)!), .. types.SelectMany(MergeProcedures)];
            return found.Count > 0 ? found : throw new UsageException(
                $"--assembly: '{path}' has no public IProtocol or IConflictResolver with a parameterless constructor, "
                + "and no public static merge procedure.");
        }
        catch (Exception failure) when (failure
            is IOException or BadImageFormatException or TypeLoadException or TargetInvocationException or ArgumentException)
        {
            throw new UsageException($"--assembly: '{path}' cannot be loaded. {failure.GetBaseException().Message.Trim()}");
        }
    }

    private static bool IsPlugIn(Type type) => !type.IsAbstract
        && type.GetConstructor(Type.EmptyTypes) is not null
        && (type.IsAssignableTo(typeof(IProtocol)) || type.IsAssignableTo(typeof(IConflictResolver)));

    private static IEnumerable<Delegate> MergeProcedures(Type type) => type.GetMethods(BindingFlags.Public | BindingFlags.Static)
        .Where(method => method.GetParameters() is [var only] && only.ParameterType == typeof(MergeContext))
        .Select(method => Delegate.CreateDelegate(typeof(MergeProcedure), method, throwOnBindFailure: false))
        .OfType<Delegate>();
}
