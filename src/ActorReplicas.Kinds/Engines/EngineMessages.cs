using System.Collections.Immutable;
using System.Text;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Engines;

/// <summary>A put of canonical JSON, or with null a delete.</summary>
internal sealed record WriteKey(string Key, string? Value) : Command
{
    /// <summary>See <see cref="ISizedReplica"/>.</summary>
    public long? Size { get; init; }
}

/// <summary>A message whose body only the engine understands. All that the peer sends counts as data.</summary>
internal sealed class EngineMessage(MessageKind kind, string body, string? label, bool endsAnswer) : SyncMessage(kind)
{
    private const int LongestLabel = 200;

    private readonly string? _label = label?[..Math.Min(label.Length, LongestLabel)];

    public string Body { get; } = body;

    public override string? Subject => _label;

    public override ulong Fingerprint { get; } = StableHash.Mix(0, body);

    internal override bool EndsAnswer { get; } = endsAnswer;

    /// <summary>Set by an <see cref="ISizedReplica"/>, whose every message has one time or cursor besides.</summary>
    public long? ValueBytes { get; init; }

    public override int MetadataSize => ValueBytes is null ? 0 : 1;

    internal override long DataBytes => ValueBytes ?? Encoding.UTF8.GetByteCount(Body);

    public override string Describe(Func<int, string> siteName) => _label ?? Words.Count(DataBytes, "byte");
}

/// <summary>What an engine shows after an input, as the keys whose sorted values have changed.</summary>
/// <param name="Changes">A key that is gone has no values.</param>
/// <param name="Cause">The input.</param>
/// <param name="IsDone">Whether it claimed, as the puller, to have all that its peer had.</param>
internal sealed record EngineRead(
    ImmutableArray<(string Key, ImmutableArray<string> Values)> Changes, ReadCause Cause, bool IsDone) : Fact;

internal enum ReadCause
{
    Start,
    Write,
    Pull,
    Receive,
    Close,
}

/// <summary>One end has sent more messages in one session than any session should need.</summary>
internal sealed record SessionFlooded : Fact;

internal sealed record GetShown(string Key) : Request<ImmutableArray<string>>;

/// <summary>An engine has no state that the judge has not been shown already, and makes no claims of knowledge.</summary>
internal sealed record Opaque : ReplicaSnapshot, IKnowledge
{
    public int Size => 0;

    public bool Contains(ItemKey item, VersionId version) => false;

    public bool SameAs(IKnowledge other) => true;

    public string Describe(Func<int, string> siteName) => "the engine's own";
}
