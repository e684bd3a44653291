using System.Collections.Immutable;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Engines;

/// <summary>Every write of a run, and which of them each replica may and must know. It applies no check.</summary>
internal sealed class WriteLedger(Observer observer, ISyncEngine engine) : IHoldings
{
    private readonly ReplicaView[] _views = [.. Enumerable.Repeat(ReplicaView.Empty, observer.Run.Roster.Count)];
    private readonly SortedDictionary<string, KeyHistory> _keys = new(StringComparer.Ordinal);
    private readonly Dictionary<BackupId, ReplicaView> _backups = [];

    // A restore begins a new life, whatever identity the engine is given, so that the writes of a life form an unbroken series.
    private readonly List<List<EngineWrite>> _lives = [.. observer.Run.Roster.Names.Select(_ => new List<EngineWrite>())];
    private readonly int[] _lifeOf = [.. Enumerable.Range(0, observer.Run.Roster.Count)];

    public IEnumerable<string> Keys => _keys.Keys;

    public ReplicaView this[int replica] => _views[replica];

    public KeyHistory HistoryOf(string key) =>
        _keys.TryGetValue(key, out var history) ? history : _keys[key] = new KeyHistory(key);

    bool IHoldings.Has(int replica, int site, long counter) => _views[replica].Must.Contains(new VersionId(site, (int)counter));

    public void Backup(BackupId backup) => _backups[backup] = _views[backup.Replica];

    public void Restore(int replica, BackupId? backup)
    {
        _views[replica] = backup is { } taken ? _backups[taken] : ReplicaView.Empty;
        _lifeOf[replica] = _lives.Count;
        _lives.Add([]);
        RecountCopies();
    }

    public void RecountCopies()
    {
        observer.Staleness.Copies = (long)observer.MemberCount * _keys.Count;
        observer.Staleness.StaleCopies = _keys.Values.Sum(StaleCopiesOf);
        foreach (var key in _keys.Values)
            key.Spreading?.Advance(null);
    }

    public void Write(int replica, WriteKey command)
    {
        var key = HistoryOf(command.Key);
        var view = _views[replica];
        var life = _lives[_lifeOf[replica]];
        var past = engine.SupersedesOnlyWhatItShows
            ? CertainSources(replica, key.Name).Aggregate(Knowledge.Empty, (all, shown) => all.Union(shown.Past).With(shown.Id))
            : view.Must;
        var write = new EngineWrite(key, new VersionId(_lifeOf[replica], life.Count + 1), replica, command.Value, past, view.May);

        observer.Staleness.StaleCopies += observer.MemberCount - StaleCopiesOf(key);
        observer.Staleness.Copies = (long)observer.MemberCount * _keys.Count;
        life.Add(write);
        key.Add(write);
        _views[replica] = view with { May = view.May.With(write.Id) };
        Learn(replica, Knowledge.Empty.With(write.Id));

        key.Spreading ??= new Spreading(observer.Spread, this);
        key.Spreading.Add(replica, write.Id.Site, write.Id.Counter);
    }

    /// <summary>A message has come, which could hold anything that its sender may know.</summary>
    public void Hear(int replica, int sender) =>
        _views[replica] = _views[replica] with { May = _views[replica].May.Union(_views[sender].May) };

    public void Show(int replica, string key, ImmutableArray<string> values)
    {
        var view = _views[replica];
        _views[replica] = view with { Keys = view.Keys.SetItem(key, view[key] with { Shown = values }) };
    }

    /// <summary>From now on the replica must know these writes. Returns the key of each that is new to it.</summary>
    public List<string> Learn(int replica, Knowledge writes)
    {
        var view = _views[replica];
        if (view.Must.Covers(writes))
            return [];

        var gained = writes.Vector.Entries
            .SelectMany(latest => _lives[latest.Site].Take(view.Must.Vector[latest.Site]..latest.Counter))
            .Concat(writes.Exceptions.Select(id => _lives[id.Site][id.Counter - 1]))
            .Where(write => !view.Must.Contains(write.Id))
            .ToList();
        var keys = view.Keys.ToBuilder();
        foreach (var write in gained)
        {
            var known = keys[write.Key.Name] = keys.GetValueOrDefault(write.Key.Name, KeyView.Empty).Knowing(write);
            observer.Staleness.StaleCopies -= known.Known == write.Key.Writes.Count ? 1 : 0;
        }

        _views[replica] = view with { Must = view.Must.Union(writes), Keys = keys.ToImmutable() };
        gained.ForEach(write => write.Key.Spreading?.Advance(replica));
        return gained.ConvertAll(write => write.Key.Name);
    }

    /// <summary>It must know what it shows of these keys, and the past of that. Returns the keys that gain.</summary>
    public List<string> LearnShown(int replica, IEnumerable<string> keys)
    {
        List<string> touched = [];
        foreach (var shown in keys.SelectMany(key => CertainSources(replica, key)).ToList())
            touched.AddRange(Learn(replica, (engine.IsCausal ? shown.Past : UnknownPastOnKey(replica, shown)).With(shown.Id)));
        return touched;
    }

    /// <summary>The writes behind the values shown, leaving out any value that more than one write could be behind.</summary>
    private IEnumerable<EngineWrite> CertainSources(int replica, string key) => _views[replica][key].Shown
        .Select(value => ShownValues.Sources(HistoryOf(key), value, _views[replica]))
        .Where(sources => sources.Count == 1)
        .Select(sources => sources[0]);

    private Knowledge UnknownPastOnKey(int replica, EngineWrite write)
    {
        var must = _views[replica].Must;
        if (must.Contains(write.Id))
            return Knowledge.Empty;
        var unknown = write.Key.Writes.Select(other => other.Id).Where(id => write.Past.Contains(id) && !must.Contains(id));
        return Knowledge.Empty.With([.. unknown]);
    }

    private int StaleCopiesOf(KeyHistory key) =>
        _views.Where((view, replica) => observer.IsMember(replica) && view[key.Name].Known < key.Writes.Count).Count();
}
