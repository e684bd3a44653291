namespace ActorReplicas.Emulator.Settings;

/// <summary>
/// A user's own protocols, resolvers and the like, which scenarios can then ask for by name. Each kind of replica picks out the
/// parts that it knows. A scenario file by itself never loads any.
/// </summary>
internal sealed class UserCode(params IReadOnlyList<object> parts)
{
    public IEnumerable<T> All<T>() => parts.OfType<T>();

    /// <summary>The new part wins over an older one of the same name.</summary>
    public UserCode With(object part) => new([part, .. parts]);
}
