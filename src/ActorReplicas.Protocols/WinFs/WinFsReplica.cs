using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace ActorReplicas.Protocols.WinFs;

/// <summary>
/// A WinFS replica: its state and its local commands. docs/protocols.md numbers the rules that the comments cite.
/// </summary>
internal sealed partial class WinFsReplica : IItemReplica, IBulkReader
{
    private readonly int _site;
    private readonly ConflictPolicy _policy;
    private readonly WinFsRules _rules;
    private readonly WinFsRows _rows;

    // Versions received in this batch. A whole session brings them all again in the sender's knowledge, so
    // adding them one by one would be wasted. Their items have explicit predecessors, so _knowledge need not stand for them.
    private readonly List<VersionId> _arrived = [];
    private Knowledge _knowledge;

    public WinFsReplica(ReplicaSetup setup, WinFsRules rules)
    {
        _site = setup.Site;
        _policy = setup.Conflicts;
        _rules = rules;

        _rows = new WinFsRows(setup, Table);
        _knowledge = _rows.Known;
        Forgotten = _rows.Forgotten;
    }

    IKnowledge IReplica.Knowledge => Known;

    public long MetadataSize => Known.Size + Forgotten.Size + Table.MetadataSize;

    private ItemTable Table { get; } = new();

    /// <summary>Covers every tombstone purged here, or at a replica that this one has heard from.</summary>
    private VersionVector Forgotten { get; set; }

    private Knowledge Known
    {
        get
        {
            LearnArrived();
            return _knowledge;
        }
    }

    private VersionId NextId => new(_site, _knowledge.Vector[_site] + 1);

    public ImmutableArray<ItemVersion> Read(ItemKey item) => Table.Read(item);

    public void ReadAll(Span<ImmutableArray<ItemVersion>> held) => Table.ReadAll(held);

    public void Execute(Command command, TimeSpan now, IEffects effects)
    {
        TrackChanges(effects);
        if (command is Update update)
            Write(update, now);
        else if (command is Purge)
            PurgeTombstones(effects);
        Save(effects);
    }

    public void EndBatch(IEffects effects)
    {
        LearnArrived();
        Save(effects);
    }

    /// <summary>Rule 7. A tombstone with explicit predecessors stays: nothing else would say what it supersedes.</summary>
    private void PurgeTombstones(IEffects effects)
    {
        foreach (var item in Table.Items.ToList())
        {
            if (Table.Holding(item) is { Alone: { Content.IsDeleted: true } tombstone, Predecessors: null })
            {
                Forgotten = _rules.Forget(Forgotten, tombstone.Id);
                Table.Set(item);
                effects.Observe(new ItemChanged(item));
                effects.Reached("tombstone purged");
            }
        }
    }

    private void Save(IEffects effects)
    {
        if (Table.Changed is not null)
            _rows.Save(Known, Forgotten, Table, effects);
    }

    private void LearnArrived()
    {
        if (_arrived.Count > 0)
            _knowledge = _knowledge.With(CollectionsMarshal.AsSpan(_arrived));
        _arrived.Reset();
    }

    private void TrackChanges(IEffects effects)
    {
        if (Table.Changed is null && effects.IsStoring)
            Table.Changed = [];
    }

    private void Write(Update update, TimeSpan now)
    {
        var held = Read(update.Item);
        var version = new ItemVersion(update.Item, NextId, update.ContentOver(held, _site), now, held);
        Supersede(Table.Copies(update.Item, Knowledge.Empty), version);
        Table.Settle(Known);
    }

    private void Supersede(ReadOnlySpan<Copy> copies, ItemVersion version)
    {
        var predecessors = _knowledge = _knowledge.With(version.Id);
        foreach (var copy in copies)
            predecessors = copy.Predecessors.Union(predecessors);
        Table.Set(version.Item, new Copy(version, predecessors));
    }
}
