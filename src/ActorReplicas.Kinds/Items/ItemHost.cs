using System.Collections.Immutable;
using System.Runtime.InteropServices;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Replicas;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Items.Merging;
using ActorReplicas.Protocols;
using ActorReplicas.Protocols.VersionVectors;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items;

/// <summary>
/// Reads each item that an input names straight after that input, so that the judge need not trust the protocol.
/// </summary>
internal sealed class ItemHost(IItemReplica replica, ItemCatalog items, ContentMaker maker) : ReplicaHost(replica)
{
    private Batch<ItemReading> _readings;
    private Batch<Fact> _otherFacts;
    private bool _turnedDownAVersion;

    public override void Start(ReplicaClock clock, Effects effects) => maker.Clock = clock;

    public override void Execute(Command command, TimeSpan clock, Effects effects)
    {
        Edited? edited = null;
        if (command is Update update)
        {
            command = maker.Prepare(update, replica.Read(update.Item));
        }
        else if (command is EditItem edit)
        {
            if (maker.Prepare(edit, replica.Read(edit.Item), effects) is not var (made, resolution))
                return;
            edited = new Edited(edit.Name, resolution, made);
            command = made;
        }

        base.Execute(command, clock, effects);
        Read(effects, (command as Update)?.Item);
        Publish(effects, claims: null, edited);
    }

    public override void Receive(Deliver delivery, Effects effects)
    {
        IKnowledge? claims = null;
        _turnedDownAVersion = false;
        var messages = delivery.Messages;
        _readings.Expect(messages is [.., { Kind: not MessageKind.Data }] ? messages.Length - 1 : messages.Length);
        try
        {
            base.Receive(delivery, effects);
            Read(effects);
            if (_turnedDownAVersion || !delivery.Lost.IsEmpty)
                claims = replica.Knowledge;
        }
        finally
        {
            Publish(effects, claims);
        }
    }

    public override ItemsHeld Snapshot()
    {
        var held = new ImmutableArray<ItemVersion>[items.Count];
        if (replica is IBulkReader bulk)
        {
            bulk.ReadAll(held);
        }
        else
        {
            for (var item = items.Newest; item is not null; item = item.Earlier)
                held[item.Index] = replica.Read(item);
        }

        return new ItemsHeld(items.Newest, ImmutableCollectionsMarshal.AsImmutableArray(held));
    }

    public override Metrics Gauges()
    {
        var pairs = replica.MetadataSize;
        return new() { [Metric.MetadataStored] = pairs, [Metric.StoredBytes] = pairs * Sizes.MetadataPair };
    }

    public override JObject Describe(Func<int, string> siteName, int most)
    {
        var held = items.All.Select(replica.Read).Where(versions => !versions.IsEmpty).ToList();
        var shown = new JObject(held.TakeLast(most).Select(versions =>
            new JProperty(versions[0].Item.Name, string.Join(" | ", versions.Select(version => version.Describe(siteName))))));
        var state = new JObject { ["items"] = shown, ["knowledge"] = replica.Knowledge.Describe(siteName) };
        if (held.Count > most)
            state["not shown"] = Words.Count(held.Count - most, "item");
        return state;
    }

    public override Reply Serve(Request request) => request switch
    {
        GetItems asked => asked.Answered(Snapshot()),
        GetItem asked => asked.Answered(new(replica.Read(asked.Item), (replica as VersionVectorReplica)?.VectorOf(asked.Item))),
        _ => base.Serve(request),
    };

    protected override void Prefetch(ReadOnlySpan<SyncMessage> messages)
    {
        // A user's protocol is asked no more than it has to be.
        var sum = 0;
        foreach (var message in replica is IBulkReader ? messages : [])
        {
            if (message is DataMessage { Version: var version })
                sum += version.Id.Site + version.Alone.Length + replica.Read(version.Item).Length;
        }

        Lookahead.Keep(sum);
    }

    protected override void Receive(Session session, SyncMessage message, Effects effects)
    {
        replica.Receive(session.Id, message, effects);
        var version = message.Kind == MessageKind.Data ? (message as DataMessage)?.Version : null;
        Read(effects, version?.Item, version);
    }

    /// <summary>Reads the item that an input named, if any, and those that the replica says have changed besides.</summary>
    private void Read(Effects effects, ItemKey? item = null, ItemVersion? arrived = null)
    {
        var facts = effects.TakeFacts();
        var isConflict = !facts.IsEmpty && facts.Any(fact => fact is ConflictDetected);
        if (item is not null)
        {
            var held = replica.Read(item);
            _readings.Add(new ItemReading(item, held, arrived, isConflict));
            _turnedDownAVersion |= arrived is not null && held != arrived.Alone && !isConflict && !held.Contains(arrived);
        }

        foreach (var fact in facts)
        {
            if (fact is ItemChanged changed)
                _readings.Add(new ItemReading(changed.Item, replica.Read(changed.Item), null, item is null && isConflict));
            else if (fact is not ConflictDetected)
                _otherFacts.Add(fact);
        }
    }

    /// <summary>The judge takes in the readings first, since the other facts speak of the versions in them.</summary>
    private void Publish(Effects effects, IKnowledge? claims, Edited? edited = null)
    {
        var readings = _readings.Take();
        if (!readings.IsEmpty || claims is not null)
            effects.Observe(new ItemsRead(readings, claims, edited));
        foreach (var fact in _otherFacts.Take())
            effects.Observe(fact);
    }
}
