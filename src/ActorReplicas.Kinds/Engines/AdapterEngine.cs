using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Engines;

/// <summary>An engine said that it failed.</summary>
internal sealed class EngineError(string message) : Exception(message);

/// <summary>
/// One run's use of an adapter's process, which hosts all the run's replicas. Like a database it lies outside the actors, and
/// only the thread that steps the run calls it.
/// </summary>
internal sealed class AdapterEngine(AdapterProcess process, JObject hello, Action giveBack) : ISyncEngine, IDisposable
{
    // In characters. A difference after that is still noticed, though not shown.
    private const int MostKept = 20_000_000;

    private readonly List<string> _exchanges = [];
    private long _kept;
    private bool _isOver;

    public string Name { get; } = (string)hello["name"]!;

    public bool ShowsSiblings { get; } = (string?)hello["reads"] == "siblings";

    public bool SupersedesOnlyWhatItShows { get; } = (string?)hello["supersedes"] == "read";

    public bool IsCausal { get; } = (bool?)hello["causal"] == true;

    /// <summary>Requests and their replies, in turn.</summary>
    public IReadOnlyList<string> Exchanges => _exchanges;

    public void Reset(long seed)
    {
        try
        {
            Ask(new JObject { ["do"] = "reset", ["seed"] = seed }, reply => reply);
        }
        catch (EngineError error)
        {
            throw process.Fail($"could not reset: {error.Message}", _exchanges[0]);
        }
    }

    public IEngineReplica Start(EngineSetup setup) => new Replica(this, setup);

    public void Dispose()
    {
        if (!_isOver)
            giveBack();
        _isOver = true;
    }

    /// <summary>Sends a request, and reads its reply. A reader gives null for a reply of the wrong shape.</summary>
    private T Ask<T>(JObject request, Func<JObject, T?> read, string wanted = "")
        where T : class
    {
        var text = JsonValues.Compact(request);
        var (reply, line) = process.Ask(text);
        if ((_kept += text.Length + line.Length) <= MostKept || _exchanges.Count == 0)
            _exchanges.AddRange(text, line);

        return reply["error"] is { Type: not JTokenType.Null } error
            ? throw new EngineError($"{error} (in answer to {request["do"]})")
            : read(reply) ?? throw process.Fail($"answered {Words.Quote(line)}, but {wanted}", text);
    }

    private sealed class Replica : IEngineReplica, IDisposable
    {
        private const string ItemsWanted = "items must be an object that has a list of values for each key";

        private readonly AdapterEngine _engine;
        private readonly EngineSetup _setup;
        private readonly HashSet<int> _needNoClose = [];

        // A reply to an input may bring what the read after it would, which halves the round trips.
        private Dictionary<string, IReadOnlyList<JToken>>? _volunteered;

        public Replica(AdapterEngine engine, EngineSetup setup)
        {
            _engine = engine;
            _setup = setup;
            Tell("start", ("site", setup.Site), ("stored", setup.Stored));
        }

        public void Put(string key, JToken value) => Tell("put", ("key", key), ("value", value));

        public void Delete(string key) => Tell("delete", ("key", key));

        public IReadOnlyDictionary<string, IReadOnlyList<JToken>> Read() =>
            _volunteered ?? _engine.Ask(Request("read"), ItemsIn, ItemsWanted);

        public JToken Save() => _engine.Ask(Request("save"), reply => reply["stored"], "it must have stored");

        public void Pull(IEngineSession session) =>
            Converse(session, Request("pull", ("session", session.Id), ("peer", session.Peer)));

        public void Receive(IEngineSession session, JToken body) =>
            Converse(session, Request("receive", ("session", session.Id), ("peer", session.Peer), ("body", body)));

        public void Close(int session)
        {
            if (!_needNoClose.Remove(session))
                Tell("close", ("session", session));
        }

        // At the end of a run the next reset stands for stopping.
        public void Dispose()
        {
            if (!_engine._isOver)
                Tell("stop");
        }

        private static bool AreMessages(JToken? send) =>
            send is null or JValue { Value: null } || (send is JArray messages && messages.All(IsMessage));

        private static bool IsMessage(JToken message) =>
            message is JObject fields && fields["body"] is not null
                && fields["label"] is null or JValue { Value: string or null };

        private static Dictionary<string, IReadOnlyList<JToken>>? ItemsIn(JObject reply) =>
            reply["items"] is JObject items && items.PropertyValues().All(values => values is JArray)
                ? items.Properties().ToDictionary(item => item.Name, IReadOnlyList<JToken> (item) => [.. item.Value])
                : null;

        private void Converse(IEngineSession session, JObject request)
        {
            var reply = _engine.Ask(
                request,
                reply => AreMessages(reply["send"]) && reply["done"] is null or JValue { Value: bool or null }
                    ? KeepItems(reply)
                    : null,
                $"send must be a list of {{ body, label }}, done true or false, and any {ItemsWanted}");
            foreach (var message in reply["send"] as JArray ?? [])
                session.Send(message["body"]!, (string?)message["label"]);
            if ((bool?)reply["done"] == true)
                session.Done();
            if (reply["close"] is JValue { Value: false })
                _needNoClose.Add(session.Id);
            else
                _needNoClose.Remove(session.Id);
        }

        private void Tell(string verb, params (string Name, JToken? Value)[] fields) =>
            _engine.Ask(Request(verb, fields), KeepItems, ItemsWanted);

        private JObject? KeepItems(JObject reply) =>
            (_volunteered = ItemsIn(reply)) is not null || reply["items"] is null or JValue { Value: null } ? reply : null;

        private JObject Request(string verb, params (string Name, JToken? Value)[] fields)
        {
            var request = new JObject { ["do"] = verb, ["replica"] = _setup.Replica, ["now"] = _setup.Now };
            foreach (var (name, value) in fields)
                request[name] = value;
            return request;
        }
    }
}
