using System.Collections.Immutable;

namespace ActorReplicas.Protocols.WinFs;

/// <summary>
/// What all the messages of one answer share. A repeated init is answered twice; the number tells the answers apart.
/// </summary>
internal sealed record Answer(int Number, Knowledge Knowledge, VersionVector Forgotten);

/// <param name="knowledge">The receiver's knowledge.</param>
/// <param name="inConflict">The items of which the receiver holds siblings, some of which the sender may have given up.</param>
internal sealed class WinFsInit(Knowledge knowledge, ImmutableArray<ItemKey> inConflict) : InitMessage(knowledge)
{
    public Knowledge Known { get; } = knowledge;

    public ImmutableArray<ItemKey> InConflict { get; } = inConflict;
}

internal sealed class WinFsData(ItemVersion version, Knowledge? predecessors, Answer answer, int index) : DataMessage(version)
{
    private readonly Knowledge? _predecessors = predecessors;

    public Answer Answer { get; } = answer;

    public int Index { get; } = index;

    public Copy Copy => new(Version, _predecessors ?? Answer.Knowledge);

    public override int MetadataSize => 1 + (_predecessors?.Size ?? 0);
}

internal sealed class WinFsComplete(Answer answer, int dataCount, Inventory? inventory) : CompleteMessage
{
    public Answer Answer { get; } = answer;

    public int DataCount { get; } = dataCount;

    public Inventory? Inventory { get; } = inventory;

    public override int MetadataSize => Answer.Knowledge.Size + Answer.Forgotten.Size + (Inventory?.Held.Count ?? 0);

    public override string Describe(Func<int, string> siteName) =>
        $"complete {Answer.Knowledge.Describe(siteName)}{(Inventory is { IsFull: true } ? " with a full enumeration" : "")}";
}

/// <summary>The versions that the sender holds: of the items asked about or, in a full enumeration, of all its items.</summary>
internal sealed record Inventory(bool IsFull, IReadOnlyDictionary<ItemKey, ImmutableArray<ItemVersion>> Held);
