using System.Globalization;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Scenarios;

/// <summary>
/// Finds out what a scenario can say by listening to the real reader. Each key that the reader asks for is given a text, an
/// object and a list in turn, and the keys that it then asks for get the same. So there is no second list of keys to keep up.
/// </summary>
internal sealed class ReaderSurvey(UserCode userCode)
{
    private const string AnyName = "x";
    private const string OtherName = "y";
    private const string ScriptFile = "x.js";

    private static readonly string[] Tags = ["do", "kind"];

    // These are the same under every protocol, and trying them once saves much of the time.
    private static readonly string[] TriedOnce = ["replicas", "topology", "network", "faults", "workload"];

    private readonly ScenarioSources _sources = new(new NoFiles(), userCode);
    private readonly SettingShape _root = new();
    private readonly HashSet<SettingShape> _met = [];
    private readonly HashSet<SettingShape> _tried = [];
    private readonly Queue<Place> _waiting = new();
    private readonly List<Place> _newNames = [];

    public SettingShape Run()
    {
        // Each protocol has its own sections, steps and metrics.
        foreach (var protocol in ReplicaKinds.All.SelectMany(kind => kind.Protocols(userCode)))
        {
            // A group of replicas has its own rates only under a timed workload.
            var plain = new JObject
            {
                ["protocol"] = protocol,
                ["replicas"] = new JArray(AnyName, OtherName),
                ["workload"] = new JObject { ["kind"] = "timed" },
            };
            _newNames.Clear();
            Explore(plain);

            // Some keys are read only once the scenario has declared a name, such as a user, for them to refer to.
            if (_newNames.Count > 0)
                Explore(_newNames.Aggregate(plain, (scenario, name) => (name with { Scenario = scenario }).With(new JObject())));
        }

        return _root;
    }

    private void Explore(JObject scenario)
    {
        _met.Clear();
        Read(scenario, section: "");
        while (_waiting.TryDequeue(out var place))
        {
            var mayShowMore = _tried.Add(place.Shape) || !(place.Shape.IsPlain || TriedOnce.Contains(place.Path[0]));
            if (mayShowMore && place.Path is not ["protocol"])
                Try(place);
        }
    }

    private void Try(Place place)
    {
        var shape = place.Shape;
        var ofText = Probe(place, AnyName);

        // The parts of a quantity, such as a range's min and max, have no parts themselves. There are hundreds of them.
        if (shape.Wants<Demand.Quantity>() && Find(place.Scenario, place.Path[..^1])!.Wants<Demand.Quantity>())
            return;
        Probe(place, new JObject());
        Probe(place, new JArray(AnyName, OtherName));
        if (Tags.Contains(place.Path[^1]))
        {
            shape.Words.ToList().ForEach(word => Probe(place, word));
        }
        else if (ofText.OfType<Demand.Word>().Any() && !shape.Wants<Demand.Text>())
        {
            // If a made-up word was not refused, the choices are not all that it takes.
            if (!ofText.OfType<Demand.Other>().Any())
                shape.Demands.Add(new Demand.Text());
            else
                shape.TakesScriptFile |= place.Among(Listen(place.With(ScriptFile), place.Path[0])).OfType<Demand.Text>().Any();
        }
    }

    /// <summary>Learns from the scenario with this value in the place, and gives what was wanted of that value.</summary>
    private List<Demand> Probe(Place place, JToken value) => place.Among(Read(place.With(value), place.Path[0]));

    private List<(string[] Path, Demand Demand)> Listen(JObject scenario, string section)
    {
        List<(string[], Demand)> heard = [];
        var problems = new Problems { Listener = Hear };
        var value = HoconDocument.Parse(scenario.ToString(Formatting.None), "survey.conf", _sources.Input).Resolve();

        // Nearly every one of these scenarios is wrong. The reader goes on past mistakes, and only its questions matter.
        new Problems().Catching(() => ScenarioReader.Read(value, "survey.conf", new ScenarioContext(_sources, problems)));
        return heard;

        void Hear(string path, Demand demand)
        {
            if (path.StartsWith(section, StringComparison.Ordinal))
                heard.Add((path.Replace("[", ".[").Split('.', StringSplitOptions.RemoveEmptyEntries), demand));
        }
    }

    private List<(string[] Path, Demand Demand)> Read(JObject scenario, string section)
    {
        HashSet<SettingShape> understood = [];
        var heard = Listen(scenario, section);
        foreach (var (path, demand) in heard)
        {
            if (Find(scenario, path) is not { } shape)
                continue;
            if (path.Length > 0 && _met.Add(shape))
                _waiting.Enqueue(new Place(shape, scenario, path));
            if (demand is Demand.Key key)
                shape.Default ??= key.Default;
            else if (demand is not Demand.Other)
                understood.Add(shape);

            // A complaint that follows no demand comes from a reader that spells out a unit of its own.
            var learnt = demand is Demand.Other && !understood.Contains(shape) ? new Demand.Quantity() : demand;
            if (learnt is not (Demand.Key or Demand.Other or Demand.Word { Spelling: AnyName or OtherName })
                && !shape.Demands.Contains(learnt))
                shape.Demands.Add(learnt);
            if (demand is Demand.Names)
                MeetNames(new Place(shape, scenario, path));
        }

        return heard;
    }

    private void MeetNames(Place place)
    {
        // Names within names could nest for ever.
        if (place.Path.Contains(AnyName))
        {
            place.Shape.Demands.Add(new Demand.Anything());
            return;
        }

        var inner = place with { Shape = place.Shape.Named ?? new SettingShape(), Path = [.. place.Path, AnyName] };
        if (place.Shape.Named is null)
            _newNames.Add(inner);
        place.Shape.Named = inner.Shape;
        if (_met.Add(inner.Shape))
            _waiting.Enqueue(inner);
    }

    /// <summary>The shape for a path, made if it is new. Null inside a free value, or under a default's name.</summary>
    private SettingShape? Find(JObject scenario, string[] path)
    {
        var shape = _root;
        JToken? given = scenario;
        foreach (var part in path)
        {
            if (shape.Wants<Demand.Anything>() || (shape.Named is not null && part != AnyName))
                return null;
            if (IndexIn(part) is { } index)
            {
                shape = shape.Item ??= new SettingShape();
                given = (given as JArray)?.ElementAtOrDefault(index);
                continue;
            }

            var fields = given as JObject;
            if (Tags.Contains(part))
                shape.Tag = part;
            else if (shape.Tag is { } tag && fields?[tag] is JValue { Value: string variant and not AnyName })
                shape = SettingShape.In(shape.Variants, variant);
            shape = shape.Named ?? SettingShape.In(shape.Keys, part);
            given = fields?[part];
        }

        return shape;
    }

    private static int? IndexIn(string part) =>
        part is ['[', .. var digits, ']'] ? int.Parse(digits, CultureInfo.InvariantCulture) : null;

    /// <summary>A setting, with a scenario in which the reader asked for it.</summary>
    private sealed record Place(SettingShape Shape, JObject Scenario, string[] Path)
    {
        public List<Demand> Among(List<(string[] Path, Demand Demand)> heard) =>
            [.. heard.Where(each => each.Path.SequenceEqual(Path)).Select(each => each.Demand)];

        public JObject With(JToken value) => (JObject)Put(Scenario.DeepClone(), Path, value);

        private static JToken Put(JToken? parent, ReadOnlySpan<string> path, JToken value)
        {
            if (path is not [var part, .. var rest])
                return value;
            if (IndexIn(part) is not { } index)
            {
                var fields = parent as JObject ?? [];
                fields[part] = Put(fields[part], rest, value);
                return fields;
            }

            var list = parent as JArray ?? [];
            while (list.Count <= index)
                list.Add(AnyName);
            list[index] = Put(list[index], rest, value);
            return list;
        }
    }

    private sealed class NoFiles : IInputSource
    {
        public byte[]? ReadFile(string path, long maxBytes) => null;

        public string? Variable(string name) => null;
    }
}
