using System.Reflection;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;

namespace ActorReplicas.Scenarios;

/// <summary>
/// Finds the protocols, resolvers and merge procedures in assemblies that the user has named on the command line.
/// </summary>
internal static class UserAssemblies
{
    public static UserCode Load(IEnumerable<string> paths) => new([.. paths.SelectMany(Contents)]);

    private static List<object> Contents(string path)
    {
        try
        {
            var types = Assembly.LoadFrom(path).GetExportedTypes().Where(type => !type.ContainsGenericParameters).ToList();
            List<object> found =
                [.. types.SelectMany(type => ReplicaKinds.All.SelectMany(kind => kind.FindUserCode(type)))];
            return found.Count > 0 ? found : throw new UsageException(
                $"--assembly: '{path}' has no public IProtocol, ISyncEngine or IConflictResolver with a parameterless "
                + "constructor, and no public static merge procedure.");
        }
        catch (Exception failure) when (failure
            is IOException or BadImageFormatException or TypeLoadException or TargetInvocationException or ArgumentException)
        {
            throw new UsageException($"--assembly: '{path}' cannot be loaded. {failure.GetBaseException().Message.Trim()}");
        }
    }
}
