using System.Collections.Immutable;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Network;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Engines;

/// <summary>Judges an engine by what its replicas show after each input. It cannot see inside their messages.</summary>
internal sealed class EngineJudge(Observer observer, ISyncEngine engine) : Judge
{
    public const string NoInventedValue = "no-invented-value";
    public const string Restart = "restart";
    public const string Liveness = "liveness";

    private readonly ShownValues _shownValues = new(observer, engine.ShowsSiblings);
    private readonly ReplicaView[] _views = [.. Enumerable.Repeat(ReplicaView.Empty, observer.Run.Roster.Count)];
    private readonly SortedDictionary<string, KeyHistory> _keys = new(StringComparer.Ordinal);
    private readonly Dictionary<BackupId, ReplicaView> _backups = [];

    // What each open session has to bring, until it is done.
    private readonly Dictionary<int, Knowledge?> _owed = [];

    // A restore begins a new life, whatever identity the engine is given, so that the writes of a life form an unbroken series.
    private readonly List<List<EngineWrite>> _lives = [.. observer.Run.Roster.Names.Select(_ => new List<EngineWrite>())];
    private readonly int[] _lifeOf = [.. Enumerable.Range(0, observer.Run.Roster.Count)];

    public override void Take(Report report)
    {
        foreach (var fact in report.Facts)
        {
            if (fact is EngineRead read)
                Take(report, read);
            else if (fact is SessionFlooded)
                FailLiveness(report.Session!, $"end, but {observer.Name(report.Replica)} sent over {Words.Count(EngineHost.MostMessages, "message")} in it");
        }
    }

    public override void Audit(int replica, ReplicaSnapshot state, IKnowledge claims)
    {
    }

    public override bool ContentAgrees() =>
        observer.Groups.All(group => group.All(other => _views[other].Must.SameAs(_views[group[0]].Must))) && !Disagreements().Any();

    public override void Finish()
    {
        foreach (var (key, first, other) in Disagreements().Take(1))
        {
            observer.Violate(
                Check.Convergence,
                $"Replicas that have synced until nothing changes should show the same. But for {key}, {observer.Name(first)} shows "
                    + $"{ShownValues.Describe(_views[first][key].Shown)} and {observer.Name(other)} shows {ShownValues.Describe(_views[other][key].Shown)}.",
                key, first, other);
        }
    }

    public override void AddTo(Metrics metrics)
    {
    }

    public override void Backup(BackupId backup) => _backups[backup] = _views[backup.Replica];

    public override void Restore(int replica, BackupId? backup)
    {
        _views[replica] = backup is { } taken ? _backups[taken] : ReplicaView.Empty;
        _lifeOf[replica] = _lives.Count;
        _lives.Add([]);
        MembersChanged();
    }

    public override void MembersChanged()
    {
        observer.Staleness.Copies = (long)observer.MemberCount * _keys.Count;
        observer.Staleness.StaleCopies = _keys.Values.Sum(StaleCopiesOf);
        foreach (var key in _keys.Values)
            key.Spreading?.Advance(null);
    }

    public override void Forget(SessionRange open)
    {
        foreach (var ended in _owed.Keys.Where(session => session < open.Oldest))
            _owed.Remove(ended);
    }

    public override IEnumerable<(string Key, JToken? Value)> TakeChanges() => [];

    public override ulong Fingerprint() => observer.Digest;

    private void Take(Report report, EngineRead read)
    {
        var replica = report.Replica;
        var before = _views[replica];
        SortedSet<string> touched = new(read.Changes.Select(change => change.Key), StringComparer.Ordinal);
        if (read.Cause == ReadCause.Start)
            InspectRestart(replica, read);
        else if (read.Cause == ReadCause.Write)
            Write(replica, (WriteKey)report.Command!, touched);
        else
            Follow(report, read, touched);

        foreach (var (key, values) in read.Changes)
            Show(report, key, values);
        foreach (var key in touched)
            _shownValues.Inspect(replica, KeyOf(key), _views[replica]);

        // Only now does what it shows add to what it must know, which may in turn bear on other keys.
        touched.Clear();
        foreach (var source in read.Changes.SelectMany(change => CertainSources(replica, change.Key)).ToList())
            Learn(replica, (engine.IsCausal ? source.Past : PastOnKey(replica, source)).With(source.Id), touched);
        foreach (var key in touched)
            _shownValues.Inspect(replica, KeyOf(key), _views[replica]);

        if (read.Cause != ReadCause.Start && (!read.Changes.IsEmpty || before.Must != _views[replica].Must))
            observer.Changes++;
    }

    private void Write(int replica, WriteKey command, SortedSet<string> touched)
    {
        var key = KeyOf(command.Key);
        var view = _views[replica];
        var life = _lives[_lifeOf[replica]];
        var past = engine.SupersedesOnlyWhatItShows
            ? CertainSources(replica, key.Name).Aggregate(Knowledge.Empty, (all, source) => all.Union(source.Past).With(source.Id))
            : view.Must;
        var write = new EngineWrite(key, new VersionId(_lifeOf[replica], life.Count + 1), replica, command.Value, past, view.May);

        observer.Staleness.StaleCopies += observer.MemberCount - StaleCopiesOf(key);
        observer.Staleness.Copies = (long)observer.MemberCount * _keys.Count;
        life.Add(write);
        key.Add(write);
        _views[replica] = view with { May = view.May.With(write.Id) };
        Learn(replica, Knowledge.Empty.With(write.Id), touched);

        observer.Updates++;
        key.Spreading ??= new Spreading(observer.Spread, (other, site, counter) => _views[other].Must.Contains(new VersionId(site, (int)counter)));
        key.Spreading.Add(replica, write.Id.Site, write.Id.Counter);
        observer.Sink?.Write(new TraceEvent(observer.Now, TraceKind.Update, replica, write.Value is null ? $"deletes {key.Name}" : $"writes {key.Name} = {write.Value}")
        {
            Item = key.Name,
            Cause = write.Value is null ? "delete" : null,
        });
    }

    private void Follow(Report report, EngineRead read, SortedSet<string> touched)
    {
        var replica = report.Replica;
        var session = report.Session!;
        var peer = _views[session.OtherEnd(replica)];
        if (read.Cause == ReadCause.Pull)
            _owed[session.Id] = peer.Must;
        else if (read.Cause == ReadCause.Receive)
            _views[replica] = _views[replica] with { May = _views[replica].May.Union(peer.May) };

        if (read.IsDone && _owed.GetValueOrDefault(session.Id) is { } owed)
        {
            _owed[session.Id] = null;
            observer.Coverage.Add("pull done");
            Learn(replica, owed, touched);
        }

        if (read.Cause != ReadCause.Close || replica != session.Receiver || !_owed.Remove(session.Id, out var unpaid))
            return;
        if (report.Delivery!.Fault == Fabric.TooManyTurns)
            FailLiveness(session, $"end, but the two were still answering each other after {Words.Count(Fabric.MaxTurns, "turn")}");
        else if (unpaid is not null && report.Delivery.Fault is null)
            FailLiveness(session, "be done, since no fault struck it. But it fell silent without saying so");
    }

    private void Learn(int replica, Knowledge writes, SortedSet<string> touched)
    {
        var view = _views[replica];
        if (view.Must.Covers(writes))
            return;

        var counted = writes.Vector.Entries.SelectMany(latest => _lives[latest.Site].Take(view.Must.Vector[latest.Site]..latest.Counter));
        var keys = view.Keys.ToBuilder();
        List<KeyHistory> gained = [];
        foreach (var write in counted.Concat(writes.Exceptions.Select(id => _lives[id.Site][id.Counter - 1])).Where(write => !view.Must.Contains(write.Id)))
        {
            var known = keys[write.Key.Name] = keys.GetValueOrDefault(write.Key.Name, KeyView.Empty).Knowing(write);
            observer.Staleness.StaleCopies -= known.Known == write.Key.Writes.Count ? 1 : 0;
            gained.Add(write.Key);
            touched.Add(write.Key.Name);
        }

        _views[replica] = view with { Must = view.Must.Union(writes), Keys = keys.ToImmutable() };
        gained.ForEach(key => key.Spreading?.Advance(replica));
    }

    private void Show(Report report, string key, ImmutableArray<string> values)
    {
        var view = _views[report.Replica];
        _views[report.Replica] = view with { Keys = view.Keys.SetItem(key, view[key] with { Shown = values }) };
        observer.Hash(values.Aggregate(StableHash.Mix((ulong)report.Replica, key), StableHash.Mix));
        if (observer.IsTracing && report.Session is { } session)
            observer.Trace(TraceKind.Learn, report.Replica, $"now shows {ShownValues.Describe(values)} for {key}", key, session.OtherEnd(report.Replica));
    }

    private void InspectRestart(int replica, EngineRead read)
    {
        var view = _views[replica];
        var now = read.Changes.ToDictionary();
        foreach (var key in view.Keys.Keys.Union(now.Keys).Where(key => !view[key].Shown.SequenceEqual(now.GetValueOrDefault(key, []))))
        {
            observer.Violate(
                Restart,
                $"A replica should show the same after it starts as when it was saved. But for {key}, {observer.Name(replica)} showed "
                    + $"{ShownValues.Describe(view[key].Shown)} and now shows {ShownValues.Describe(now.GetValueOrDefault(key, []))}.",
                key, replica);
            _views[replica] = _views[replica] with { Keys = _views[replica].Keys.SetItem(key, view[key] with { Shown = [] }) };
        }
    }

    private void FailLiveness(Session session, string should) => observer.Violate(
        Liveness, $"A pull by {observer.Name(session.Receiver)} from {observer.Name(session.Sender)} should {should}.", null,
        session.Receiver, session.Sender);

    /// <summary>The writes behind the values shown, leaving out any value that more than one write could be behind.</summary>
    private IEnumerable<EngineWrite> CertainSources(int replica, string key) => _views[replica][key].Shown
        .Select(value => ShownValues.Sources(KeyOf(key), value, _views[replica]))
        .Where(sources => sources.Count == 1)
        .Select(sources => sources[0]);

    private Knowledge PastOnKey(int replica, EngineWrite write) => _views[replica].Must.Contains(write.Id)
        ? Knowledge.Empty
        : Knowledge.Empty.With([.. write.Key.Writes.Select(other => other.Id).Where(id => write.Past.Contains(id) && !_views[replica].Must.Contains(id))]);

    private IEnumerable<(string Key, int First, int Other)> Disagreements() =>
        from members in observer.Groups
        from other in members.Skip(1)
        from key in _keys.Keys
        where !_views[members[0]][key].Shown.SequenceEqual(_views[other][key].Shown)
        select (key, members[0], other);

    private int StaleCopiesOf(KeyHistory key) =>
        _views.Where((view, replica) => observer.IsMember(replica) && view[key.Name].Known < key.Writes.Count).Count();

    private KeyHistory KeyOf(string name) => _keys.TryGetValue(name, out var key) ? key : _keys[name] = new KeyHistory(name);
}
