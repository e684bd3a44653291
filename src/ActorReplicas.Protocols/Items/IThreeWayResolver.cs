using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>A resolver that also sees what the siblings started from. Like any resolver it must be a pure function.</summary>
public interface IThreeWayResolver : IConflictResolver
{
    /// <summary>The content of the version that supersedes the siblings, or null to keep them.</summary>
    Content? Resolve(Conflict conflict);

    /// <inheritdoc/>
    Content? IConflictResolver.Resolve(IReadOnlyList<ItemVersion> siblings, IEffects effects) =>
        Resolve(new Conflict(siblings, null));
}

/// <summary>Concurrent versions of one item, with the latest versions that they all descend from.</summary>
public sealed class Conflict
{
    private readonly string? _initial;

    internal Conflict(IReadOnlyList<ItemVersion> siblings, string? initial)
    {
        Siblings = siblings;
        _initial = initial;
    }

    /// <summary>The concurrent versions.</summary>
    public IReadOnlyList<ItemVersion> Siblings { get; }

    /// <summary>
    /// The value of the latest version that all the siblings descend from, or of the last made if there are several. If there is
    /// none, or it is a delete, this is the scenario's initial document, or null without one.
    /// </summary>
    public JToken? Base => Bases is [.., var last] ? last : Parse(_initial);

    /// <summary>
    /// The values of all such versions, in the order that they were made. There are several when merges have crossed.
    /// </summary>
    public IReadOnlyList<JToken?> Bases =>
        field ??= [.. Ancestry.Common(Siblings).Select(ancestor => Parse(ancestor.Value ?? _initial))];

    private static JToken? Parse(string? json) => json is null ? null : JsonValues.Parse(json);
}
