using System.Collections.Immutable;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols.VersionVectors;

/// <summary>
/// The classic scheme, with a vector for each item. Every data message stands by itself, so losses need no care at all;
/// the price is that each init lists every item. Tombstones are never purged.
/// </summary>
internal sealed class VersionVectorReplica : IItemReplica
{
    private readonly int _site;
    private readonly ConflictPolicy _policy;
    private ItemState?[] _items = [];
    private int _vectorEntries;
    private ItemVectors? _snapshot;

    public VersionVectorReplica(ReplicaSetup setup)
    {
        _site = setup.Site;
        _policy = setup.Conflicts;
        foreach (var (key, value) in setup.Values)
            Keep(value is StateValue kept
                ? kept.State
                : ItemState.FromJson(setup.Items[key[ItemKey.RowPrefix.Length..]], value.ToJson()));
    }

    public IKnowledge Knowledge => _snapshot ??= new ItemVectors([.. _items], _vectorEntries);

    public long MetadataSize => _items.Sum(state => (long)(state?.MetadataSize ?? 0));

    public ImmutableArray<ItemVersion> Read(ItemKey item) => StateOf(item)?.Versions ?? [];

    public VersionVector VectorOf(ItemKey item) => KnownOf(item).Vector;

    public void Execute(Command command, TimeSpan now, IEffects effects)
    {
        if (command is not Update update)
            return;
        var held = Read(update.Item);
        var known = KnownOf(update.Item);
        Supersede(known, new ItemVersion(update.Item, NextId(known), update.ContentOver(held, _site), now, held), effects);
    }

    public void Pull(int session, IEffects effects) => effects.Send(new InitMessage(Knowledge));

    public void Receive(int session, SyncMessage message, IEffects effects)
    {
        switch (message)
        {
            case InitMessage { Knowledge: ItemVectors theirs }:
                Answer(theirs, effects);
                break;
            case VectorData data:
                Accept(data.Copy, effects);
                break;
            case VectorComplete complete:
                foreach (var theirs in complete.Absorbed)
                    LearnOfAbsorbing(theirs, effects);
                break;
        }
    }

    private void Answer(ItemVectors receiver, IEffects effects)
    {
        List<ItemState>? absorbed = null;
        foreach (var state in _items)
        {
            if (state is null)
                continue;
            var theirs = receiver[state.Item];
            var knowsAll = true;
            foreach (var copy in state.Copies)
            {
                if (theirs?.Vector.Contains(copy.Version.Id) == true)
                    continue;
                effects.Send(new VectorData(copy));
                knowsAll = false;
            }

            if (knowsAll && _policy.MeetsAbsorbing
                && (!theirs!.Vector.Covers(state.Vector) || Survivors(theirs, state) != theirs.Copies))
                (absorbed ??= []).Add(state);
        }

        effects.Send(new VectorComplete(absorbed ?? (IReadOnlyList<ItemState>)[]));
    }

    private void Accept(Copy arriving, IEffects effects)
    {
        var item = arriving.Version.Item;
        if (KnownOf(item).Contains(arriving.Version.Id))
        {
            effects.Reached("known version ignored");
            return;
        }

        var known = KnownOf(item).Union(arriving.Predecessors);
        var copies = _policy.Admit((StateOf(item)?.Copies ?? []).AsSpan(), arriving, effects);
        if (_policy.Resolve(copies, NextId(known), effects) is { } resolution)
            Supersede(known, resolution, effects);
        else
            Change(new ItemState(known, [.. copies]), effects);
    }

    private void LearnOfAbsorbing(ItemState theirs, IEffects effects)
    {
        var mine = StateOf(theirs.Item)!;
        var survivors = Survivors(mine, theirs);
        Change(new ItemState(mine.Vector.Union(theirs.Vector), survivors), effects);
        if (survivors != mine.Copies)
        {
            effects.Observe(new ItemChanged(theirs.Item));
            effects.Reached("given-up sibling dropped");
        }
    }

    /// <summary>The receiver's copies that the sender has not given up: the same array if that is all of them.</summary>
    private ImmutableArray<Copy> Survivors(ItemState receiver, ItemState sender)
    {
        if (receiver.Copies.Length == 1)
            return receiver.Copies;
        return receiver.Copies.RemoveAll(
            copy => sender.Vector.Contains(copy.Version.Id) && _policy.IsGivenUp(copy.Version, sender.Versions));
    }

    private void Supersede(Knowledge known, ItemVersion version, IEffects effects)
    {
        var vector = known.With(version.Id);
        Change(new ItemState(vector, [new Copy(version, vector)]), effects);
    }

    private void Change(ItemState state, IEffects effects)
    {
        Keep(state);
        if (effects.IsStoring)
            effects.StoreValue(state.Item.Row, new StateValue(state));
    }

    private void Keep(ItemState state)
    {
        var index = state.Item.Index;
        if (index >= _items.Length)
            Array.Resize(ref _items, Math.Max(index + 1, _items.Length * 5 / 4));
        _vectorEntries += state.Vector.Size - (_items[index]?.Vector.Size ?? 0);
        _items[index] = state;
        _snapshot = null;
    }

    private VersionId NextId(Knowledge known) => new(_site, known.Vector[_site] + 1);

    private ItemState? StateOf(ItemKey item) => item.Index < _items.Length ? _items[item.Index] : null;

    private Knowledge KnownOf(ItemKey item) => StateOf(item)?.Vector ?? Protocols.Knowledge.Empty;

    private sealed record StateValue(ItemState State) : StoredValue
    {
        public override JToken ToJson() => State.ToJson();
    }
}
