using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Tests.Engines;

public enum Bug
{
    None,
    InventsValues,
    DoneTooEarly,
    ShowsOneSibling,
    ReplacesOnlyTheWinner,
    IgnoresOthersDeletes,
    DeletesNotSaved,
    PrefersItsOwn,
    NeverDone,
    AsksForEver,
    Floods,
    Throws,
}

/// <summary>A sound engine unless it is given a bug. It keeps every write, and each write lists those that it replaces.</summary>
internal sealed class LogEngine(Bug bug = Bug.None) : ISyncEngine
{
    public string Name => "log";

    public bool ShowsSiblings { get; init; }

    public bool SupersedesOnlyWhatItShows { get; init; }

    public bool IsCausal { get; init; }

    public IEngineReplica Start(EngineSetup setup) => new Replica(setup, bug, ShowsSiblings && bug != Bug.ShowsOneSibling);

    private sealed record Write(int Site, int Number, string Key, string Value, string[] Replaces)
    {
        public string Id => $"{Site}:{Number}";
    }

    private sealed class Replica(EngineSetup setup, Bug bug, bool showsSiblings) : IEngineReplica
    {
        private readonly Dictionary<string, Write> _writes =
            (setup.Stored?.ToObject<Write[]>() ?? []).ToDictionary(write => write.Id);

        public void Put(string key, JToken value) => Add(key, JsonValues.Compact(value));

        public void Delete(string key) => Add(key, null);

        public IReadOnlyDictionary<string, IReadOnlyList<JToken>> Read() => Shown().GroupBy(write => write.Key).ToDictionary(
            item => item.Key,
            IReadOnlyList<JToken> (item) => [.. item.Select(write => bug == Bug.InventsValues ? 42 : JToken.Parse(write.Value))]);

        public JToken Save() =>
            JToken.FromObject(_writes.Values.Where(write => write.Value is not null || bug != Bug.DeletesNotSaved));

        public void Pull(IEngineSession session) => session.Send(new JObject { ["have"] = new JArray(_writes.Keys) });

        public void Receive(IEngineSession session, JToken body)
        {
            if (body["have"] is { } have)
                Answer(session, [.. _writes.Keys.Except(have.Values<string>())]);
            else if (body["write"] is { } write)
                Take(write.ToObject<Write>());
            else if (bug == Bug.AsksForEver)
                Pull(session);
            else if (bug == Bug.DoneTooEarly || (bug != Bug.NeverDone && body["sent"].Values<string>().All(_writes.ContainsKey)))
                session.Done();
        }

        private void Answer(IEngineSession session, List<string> missing)
        {
            foreach (var write in missing.Select(id => _writes[id]))
                session.Send(new JObject { ["write"] = JToken.FromObject(write) }, write.Key);
            for (var copies = bug == Bug.Floods ? 100_001 : 1; copies > 0; copies--)
                session.Send(new JObject { ["sent"] = new JArray(missing) });
        }

        private void Take(Write write)
        {
            if (bug == Bug.Throws)
                throw new InvalidDataException("bad checksum");
            _writes[write.Id] = write.Value is null && bug == Bug.IgnoresOthersDeletes ? write with { Replaces = [] } : write;
        }

        private void Add(string key, string value)
        {
            var replaced = (bug == Bug.ReplacesOnlyTheWinner ? Shown() : _writes.Values).Where(old => old.Key == key);
            string[] past = [.. replaced.SelectMany(old => old.Replaces.Append(old.Id)).Distinct()];
            var write = new Write(setup.Site, _writes.Count + 1, key, value, past);
            _writes[write.Id] = write;
        }

        private IEnumerable<Write> Shown()
        {
            var replaced = _writes.Values.SelectMany(write => write.Replaces).ToHashSet();
            var live = _writes.Values.Where(write => write.Value is not null && !replaced.Contains(write.Id))
                .OrderByDescending(write => (bug == Bug.PrefersItsOwn && write.Site == setup.Site, write.Site, write.Number));
            return showsSiblings ? live : live.DistinctBy(write => write.Key);
        }
    }
}
