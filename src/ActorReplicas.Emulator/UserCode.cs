using ActorReplicas.Bayou;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator;

/// <summary>Your own code, which scenarios can then ask for by name. A scenario file by itself never loads any.</summary>
internal sealed record UserCode
{
    /// <summary>Protocols of versioned items, whose replicas are <see cref="IItemReplica"/>s, for <c>protocol</c>.</summary>
    public IReadOnlyList<IProtocol> Protocols { get; init; } = [];

    /// <summary>Resolvers, for <c>conflicts.resolution</c>.</summary>
    public IReadOnlyList<IConflictResolver> Resolvers { get; init; } = [];

    /// <summary>Bayou merge procedures in C#, by the name that a write gives as <c>procedure</c>.</summary>
    public IReadOnlyDictionary<string, MergeProcedure> MergeProcedures { get; init; } = new Dictionary<string, MergeProcedure>();
}
