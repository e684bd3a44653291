using System.Collections.Immutable;
using System.Text;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Engines;

/// <summary>
/// The sync that many applications write for themselves. The write with the later time by its writer's clock wins, and a
/// pull asks for what has changed at the peer since the last whole answer.
/// </summary>
/// <param name="isHybrid">Whether a write's time is pushed past that of the one it replaces.</param>
/// <param name="hasWriterTimeCursor">The flaw of asking by the writers' times, not by the peer's own count of changes.</param>
internal sealed class TimestampEngine(bool isHybrid, bool hasWriterTimeCursor) : ISyncEngine
{
    public const string Protocol = "timestamp";

    public string Name => Protocol;

    public IEngineReplica Start(EngineSetup setup) => new Replica(setup, isHybrid, hasWriterTimeCursor);

    /// <summary>What a replica keeps besides its values: when each key was written, and how far it has read each peer.</summary>
    public static IEnumerable<JProperty> Describe(IEngineReplica? replica, Func<int, string> siteName, long epoch, int most) =>
        (replica as Replica)?.Describe(siteName, epoch, most) ?? [];

    /// <summary>A key's latest write. <paramref name="Depth"/> counts overwrites, to order those in one millisecond.</summary>
    private sealed record Entry(string Key, JToken? Value, long Time, long Depth, int Site, long Bytes)
    {
        public (long, long, int) Rank => (Time, Depth, Site);

        public static Entry FromJson(JToken json) => new(
            (string)json[0]!, json[1]!.Type == JTokenType.Null ? null : json[1], (long)json[2]!, (long)json[3]!, (int)json[4]!,
            (long)json[5]!);

        public JArray ToJson() => [Key, Value?.DeepClone() ?? JValue.CreateNull(), Time, Depth, Site, Bytes];
    }

    private sealed class Replica : ISizedReplica
    {
        private readonly EngineSetup _setup;
        private readonly bool _isHybrid;
        private readonly bool _hasWriterTimeCursor;
        private readonly Dictionary<string, (long Change, Entry Entry)> _entries = [];

        // By peer: its identity, and how far its changes have been read. Under a new identity they are read from the start.
        private readonly JObject _cursors;
        private readonly Dictionary<int, Dictionary<long, Answer>> _pulls = [];
        private ImmutableSortedDictionary<string, IReadOnlyList<JToken>> _shown =
            ImmutableSortedDictionary.Create<string, IReadOnlyList<JToken>>(StringComparer.Ordinal);
        private long _changes;

        public Replica(EngineSetup setup, bool isHybrid, bool hasWriterTimeCursor)
        {
            _setup = setup;
            _isHybrid = isHybrid;
            _hasWriterTimeCursor = hasWriterTimeCursor;
            _cursors = setup.Stored?["cursors"] as JObject ?? [];
            foreach (var stored in setup.Stored?["entries"] ?? new JArray())
                Keep(Entry.FromJson(stored[1]!), (long)stored[0]!);
        }

        public long StoredBytes =>
            _entries.Values.Sum(kept => kept.Entry.Bytes) + ((long)(_entries.Count + _cursors.Count) * Sizes.MetadataPair);

        public void Put(string key, JToken value) => Put(key, value, size: null);

        public void Put(string key, JToken value, long? size) =>
            Write(key, value, size ?? Encoding.UTF8.GetByteCount(JsonValues.Compact(value)));

        public long ValueBytes(JToken body) => body["entry"] is { } entry ? Entry.FromJson(entry).Bytes : 0;

        public void Delete(string key) => Write(key, null, bytes: 0);

        public IReadOnlyDictionary<string, IReadOnlyList<JToken>> Read() => _shown;

        public JToken Save() => new JObject
        {
            ["cursors"] = _cursors.DeepClone(),
            ["entries"] = new JArray(_entries.Values.Select(kept => new JArray { kept.Change, kept.Entry.ToJson() })),
        };

        public JProperty[] Describe(Func<int, string> siteName, long epoch, int most) =>
        [
            new("written", new JArray(_entries.Values.Select(kept => kept.Entry)
                .OrderBy(entry => entry.Key, StringComparer.Ordinal)
                .Take(most).Select(entry => $"{entry.Key}{(entry.Value is null ? " (deleted)" : "")} at "
                    + $"{Words.Number((entry.Time - epoch) / 1000.0)}s by {siteName(entry.Site)}'s clock"))),
            new("cursors", new JObject(_cursors.Properties().Take(most).Select(peer => new JProperty(peer.Name, peer.Value[1])))),
        ];

        public void Pull(IEngineSession session)
        {
            _pulls[session.Id] = [];
            var cursor = _cursors[session.Peer] ?? new JArray(-1, 0);
            session.Send(new JObject { ["since"] = cursor }, $"changes since {cursor[1]}");
        }

        public void Receive(IEngineSession session, JToken body)
        {
            if (body["since"] is { } cursor)
            {
                SendChanges(session, (int)cursor[0]! == _setup.Site ? (long)cursor[1]! : 0);
            }
            else if (_pulls.TryGetValue(session.Id, out var answers))
            {
                var name = (long)body["answer"]!;
                answers.TryAdd(name, new Answer());
                Take(session, body, answers[name]);
            }
        }

        public void Close(int session) => _pulls.Remove(session);

        // A repeated request may be answered from a later state, so each answer is named by the count of changes.
        private void SendChanges(IEngineSession session, long since)
        {
            var changed = _entries.Values.Where(kept => PlaceOf(kept) > since).OrderBy(PlaceOf).ToList();
            foreach (var (_, entry) in changed)
                session.Send(new JObject { ["answer"] = _changes, ["entry"] = entry.ToJson() }, entry.Key);

            var cursor = new JArray(_setup.Site, changed is [.., var last] ? PlaceOf(last) : since);
            session.Send(
                new JObject { ["answer"] = _changes, ["count"] = changed.Count, ["cursor"] = cursor }, $"cursor {cursor[1]}");
        }

        private long PlaceOf((long Change, Entry Entry) kept) => _hasWriterTimeCursor ? kept.Entry.Time : kept.Change;

        private void Take(IEngineSession session, JToken body, Answer answer)
        {
            if (body["entry"] is { } json)
            {
                var entry = Entry.FromJson(json);
                answer.Keys.Add(entry.Key);
                KeepIfLater(entry);
            }
            else
            {
                answer.End = body;
            }

            if ((int?)answer.End?["count"] != answer.Keys.Count)
                return;
            _cursors[session.Peer] = answer.End!["cursor"];
            session.Done();
        }

        private void Write(string key, JToken? value, long bytes)
        {
            var old = _entries.GetValueOrDefault(key).Entry;
            var time = _isHybrid && old is not null ? Math.Max(_setup.Now, old.Time) : _setup.Now;
            KeepIfLater(new Entry(key, value, time, (old?.Depth ?? 0) + 1, _setup.Site, bytes));
        }

        private void KeepIfLater(Entry entry)
        {
            if (!_entries.TryGetValue(entry.Key, out var held) || entry.Rank.CompareTo(held.Entry.Rank) > 0)
                Keep(entry, _changes + 1);
        }

        private void Keep(Entry entry, long change)
        {
            _entries[entry.Key] = (change, entry);
            _changes = Math.Max(_changes, change);
            _shown = entry.Value is null ? _shown.Remove(entry.Key) : _shown.SetItem(entry.Key, [entry.Value]);
        }
    }

    private sealed class Answer
    {
        public HashSet<string> Keys { get; } = [];

        public JToken? End { get; set; }
    }
}
