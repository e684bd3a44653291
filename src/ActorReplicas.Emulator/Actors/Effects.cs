using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Actors;

/// <summary>
/// Gathers the effects of one input into messages for the fabric and a report for the observer. It is empty between inputs, so a
/// run's replicas take turns with one, which stays in the cache.
/// </summary>
internal sealed class Effects(bool isStoring) : IEffects
{
    private readonly List<Sent> _messages = [];
    private readonly List<ItemKey> _changed = [];
    private Report? _report;
    private Report? _spare;
    private bool _conflict;

    public bool IsStoring { get; } = isStoring;

    public Report Report => _report ?? BeginReport();

    /// <summary>The replica whose turn it is.</summary>
    public int Replica { get; set; }

    /// <summary>Whether a version arrived that the replica neither kept nor found in conflict.</summary>
    public bool TurnedDownAVersion { get; private set; }

    public void Send(SyncMessage message) => _messages.Add(new Sent(message));

    public void Store(string key, JToken? value)
    {
        if (IsStoring)
            (Report.Rows ??= []).Add((key, value));
    }

    public void Observe(Fact fact)
    {
        if (fact is ConflictDetected)
            _conflict = true;
        else if (fact is ItemChanged changed)
            _changed.Add(changed.Item);
        else
            (Report.Facts ??= []).Add(fact);
    }

    public void Reached(string path) => (Report.Reached ??= []).Add(path);

    /// <summary>Reads the item that an input named, if any, and those that the replica says have changed besides.</summary>
    public void Look(IItemReplica? items, ItemKey? item = null, ItemVersion? arrived = null)
    {
        if (items is null)
            return;
        if (item is not null)
        {
            var held = items.Read(item);
            Report.Sightings.Add(new Sighting(item, held, arrived, _conflict));
            TurnedDownAVersion |= arrived is not null && !_conflict
                && (held.IsEmpty || (held[0] != arrived && !held.Contains(arrived)));
        }

        if (_changed.Count > 0)
        {
            foreach (var changed in _changed)
                Report.Sightings.Add(new Sighting(changed, items.Read(changed), null, item is null && _conflict));
            _changed.Clear();
        }

        _conflict = false;
    }

    public SyncMessage[] TakeMessages()
    {
        if (_messages.Count == 0)
            return [];

        // Copied one by one, since the bulk copy of references costs more than a short list does.
        var messages = new SyncMessage[_messages.Count];
        var slots = messages.AsSpan();
        for (var i = 0; i < slots.Length; i++)
            slots[i] = _messages[i].Message;
        _messages.Clear();
        return messages;
    }

    public Report? TakeReport()
    {
        var report = _report;
        (_report, TurnedDownAVersion) = (null, false);
        return report;
    }

    /// <summary>Takes back a report that has been read. One with facts may still be on its way to a companion.</summary>
    public void Recycle(Report report)
    {
        if (report.Facts is not null)
            return;
        report.Clear();
        _spare = report;
    }

    private Report BeginReport()
    {
        (_report, _spare) = (_spare ?? new Report(), null);
        _report.Replica = Replica;
        return _report;
    }

    // A list of structs is spared the type check that each store into an array of classes has.
    private readonly record struct Sent(SyncMessage Message);
}
