using System.Collections.Immutable;
using System.Text;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Replicas;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using Akka.Actor;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Engines;

/// <summary>Feeds one replica of an engine, and reads it after every input.</summary>
internal sealed class EngineHost(ISyncEngine engine, RunSettings run, string options, int replica, ReplicaSetup setup)
    : IReplicaHost
{
    /// <summary>The most that one end may send in one session.</summary>
    public const int MostMessages = 100_000;

    private const string StateRow = "state";

    // Virtual time begins in 2026, so that a slow clock is still a plausible date.
    private const long Epoch = 1_767_225_600_000;

    private readonly Dictionary<int, int> _sent = [];
    private readonly Dictionary<string, (IReadOnlyList<JToken> Read, ImmutableArray<string> Values)> _shown = [];
    private IReadOnlyDictionary<string, IReadOnlyList<JToken>>? _lastRead;
    private IEngineReplica? _started;

    public Props? Child => null;

    public IKnowledge Knowledge => new Opaque();

    private IEngineReplica Replica => _started ?? throw new InvalidOperationException("the engine did not start");

    public void Start(ReplicaClock clock, Effects effects)
    {
        var stored = setup.Values.GetValueOrDefault(StateRow)?.ToJson();
        _started = engine.Start(new EngineSetup(
            run.Roster[replica], setup.Site, stored, (JObject)JsonValues.Parse(options), run.Seed,
            () => Epoch + (long)clock.Own.TotalMilliseconds));
        Read(effects, ReadCause.Start);
    }

    public void Execute(Command command, TimeSpan clock, Effects effects)
    {
        if (command is not WriteKey(var key, var value) write)
            return;
        if (value is null)
            Replica.Delete(key);
        else if (Replica is ISizedReplica sized)
            sized.Put(key, JsonValues.Parse(value), write.Size);
        else
            Replica.Put(key, JsonValues.Parse(value));
        Read(effects, ReadCause.Write);
    }

    public void Pull(Session session, Effects effects)
    {
        var end = new SessionEnd(session.Id, run.Roster[session.Sender]);
        Replica.Pull(end);
        Read(effects, ReadCause.Pull, end.IsDone);
        Send(session, end, effects);
    }

    public void Receive(Deliver delivery, Effects effects)
    {
        var session = delivery.Session;
        if (delivery.IsLast)
        {
            _sent.Remove(session.Id);
            Replica.Close(session.Id);
            Read(effects, ReadCause.Close);
            return;
        }

        var end = new SessionEnd(session.Id, run.Roster[session.OtherEnd(replica)]);
        foreach (var message in delivery.Messages.TakeWhile(_ => end.Sent.Count <= MostMessages))
        {
            Replica.Receive(end, JsonValues.Parse(((EngineMessage)message).Body));
            Read(effects, ReadCause.Receive, end.IsDone && replica == session.Receiver);
        }

        Send(session, end, effects);
    }

    public void Save(Effects effects) => effects.Store(StateRow, Replica.Save());

    public Metrics Gauges()
    {
        try
        {
            var bytes = (Replica as ISizedReplica)?.StoredBytes ?? Encoding.UTF8.GetByteCount(JsonValues.Compact(Replica.Save()));
            return new() { [Metric.StoredBytes] = bytes };
        }
        catch (Exception failure) when (failure is not (RunAbortedException or OutOfMemoryException))
        {
            // An engine that cannot save fails a check at its first crash or backup. Until then it merely has no size.
            return [];
        }
    }

    public ReplicaSnapshot Snapshot() => new Opaque();

    public JObject Describe(Func<int, string> siteName, int most)
    {
        var shown = _shown.OrderBy(item => item.Key, StringComparer.Ordinal).Take(most)
            .Select(item => new JProperty(item.Key, string.Join(" | ", item.Value.Values)));
        var state = new JObject { ["shows"] = new JObject(shown) };
        state.Add(TimestampEngine.Describe(_started, siteName, Epoch, most));
        if (_shown.Count > most)
            state["not shown"] = Words.Count(_shown.Count - most, "item");
        return state;
    }

    public Reply Serve(Request request) => request is GetShown asked
        ? asked.Answered(_shown.TryGetValue(asked.Key, out var shown) ? shown.Values : [])
        : throw new ArgumentException($"No engine serves {request}.", nameof(request));

    public void Dispose() => (_started as IDisposable)?.Dispose();

    private void Send(Session session, SessionEnd end, Effects effects)
    {
        var before = _sent.GetValueOrDefault(session.Id);
        _sent[session.Id] = before + end.Sent.Count;
        if (before + end.Sent.Count > MostMessages)
        {
            effects.Observe(new SessionFlooded());
            return;
        }

        var isPuller = replica == session.Receiver;
        effects.IsDone = isPuller && end.IsDone;
        foreach (var (index, (body, label)) in end.Sent.Index())
        {
            var kind = !isPuller ? MessageKind.Data : before + index == 0 ? MessageKind.Init : MessageKind.Control;
            effects.Send(new EngineMessage(kind, body, label, endsAnswer: !isPuller && index == end.Sent.Count - 1)
            {
                ValueBytes = (Replica as ISizedReplica)?.ValueBytes(JsonValues.Parse(body)),
            });
        }
    }

    private void Read(Effects effects, ReadCause cause, bool isDone = false)
    {
        var read = Replica.Read();
        List<(string Key, ImmutableArray<string> Values)> changes = [];

        // Only the built-in engine promises that what it has given out never changes.
        var isTrusted = engine is TimestampEngine;
        if (!isTrusted || read != _lastRead)
        {
            foreach (var (key, values) in read)
            {
                var old = _shown.GetValueOrDefault(key, ([], []));
                if (isTrusted && old.Read == values)
                    continue;
                ImmutableArray<string> now = [.. values.Select(JsonValues.Canonical).Order(StringComparer.Ordinal)];
                _shown[key] = (values, now);
                if (!now.SequenceEqual(old.Values))
                    changes.Add((key, now));
            }

            foreach (var (key, old) in _shown.Where(item => item.Value.Values.IsEmpty || !read.ContainsKey(item.Key)))
            {
                _shown.Remove(key);
                if (!old.Values.IsEmpty)
                    changes.Add((key, []));
            }
        }

        _lastRead = read;
        effects.Observe(new EngineRead([.. changes.OrderBy(change => change.Key, StringComparer.Ordinal)], cause, isDone));
    }

    private sealed record SessionEnd(int Id, string Peer) : IEngineSession
    {
        public List<(string Body, string? Label)> Sent { get; } = [];

        public bool IsDone { get; private set; }

        public void Send(JToken body, string? label = null) => Sent.Add((JsonValues.Compact(body), label));

        public void Done() => IsDone = true;
    }
}
