using ActorReplicas.Emulator.Driving;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Search.Stress;

/// <summary>
/// Makes up a script from the steps that a correct protocol must survive. Each seed uses only some kinds of trouble.
/// </summary>
internal sealed class ScriptInventor(Scenario scenario, JObject candidate, SeededRandom random)
{
    private const int FewestSteps = 10;
    private const int MostSteps = 70;

    private static readonly int[] Seldom = [0, 0, 1];
    private static readonly string[] MembershipSteps = ["join", "retire"];

    private readonly Func<string, JObject> _dataStep = scenario.Kind.InventSteps(candidate, random);
    private readonly JArray _script = [];
    private readonly List<string> _subjects = [];
    private readonly List<JObject> _repairs = [];

    // Keeping to a few replicas makes them meet often enough for long chains of cause and effect.
    private readonly int _cast = random.Chance(0.5)
        ? scenario.Roster.Count
        : Math.Min(scenario.Roster.Count, random.Between(3, 4));

    // With one writer there are no real conflicts for a false one to hide among.
    private readonly int _writers = random.Pick([1, 2, int.MaxValue, int.MaxValue]);

    public JArray Invent(SeededRandom wipes)
    {
        (Action Kind, int[] Weights)[] mix =
        [
            (Write, [3, 4, 6]), (Pull, [1, 2, 3]), (Sync, [0, 1, 3]), (Repair, [1, 2]), (LossyPull, [0, 2, 5, 8]),
            (HeldSession, [0, 0, 1, 4]),
            .. new Action[] { Partition, Block, GoOffline, Crash, Restore, SkewClock, Settle }.Select(
                trouble => (trouble, Seldom)),
        ];
        var kinds = mix.SelectMany(entry => Enumerable.Repeat(entry.Kind, random.Pick(entry.Weights))).ToList();

        var length = random.Between(FewestSteps, MostSteps);
        while (_script.Count < length)
            random.Pick(kinds)();
        foreach (var verb in MembershipSteps.Where(_ => random.Chance(0.1)))
        {
            if (random.Below(_cast) is var replica && scenario.Kind.CanBeRestored(replica))
                _script.Insert(random.Below(_script.Count), Step(verb, ("replica", scenario.Roster[replica])));
        }

        if (wipes.Chance(0.15) && wipes.Below(_cast) is var wiped && scenario.Kind.CanBeRestored(wiped))
            _script.Insert(wipes.Below(_script.Count), Step("wipe", ("replica", scenario.Roster[wiped])));
        return _script;
    }

    private static JObject Step(string verb, params ReadOnlySpan<(string Key, JToken Value)> fields)
    {
        var step = new JObject { ["do"] = verb };
        foreach (var (key, value) in fields)
            step.Add(key, value);
        return step;
    }

    private void Write()
    {
        var step = _dataStep(scenario.Roster[random.Below(Math.Min(_cast, _writers))]);
        if ((string?)(step["key"] ?? step["id"]) is { } subject)
            _subjects.Add(subject);
        _script.Add(step);
    }

    private void Pull() => Connect(twoWay: false);

    private void Sync() => Connect(twoWay: true);

    private void Settle() => _script.Add(Step("settle"));

    private void LossyPull()
    {
        if (Connect(twoWay: false) is not { } pull)
            return;
        var how = random.Below(4);
        if (how == 0 && _subjects.Count > 0)
            pull["lose"] = new JArray(random.Pick(_subjects[^Math.Min(_subjects.Count, 6)..]));
        else if (how == 1)
            pull["cut-after"] = random.Below(3);
        else
            pull["cut"] = true;
    }

    /// <summary>A session whose answer arrives piecemeal, perhaps twice or not at all, among the steps that follow.</summary>
    private void HeldSession()
    {
        if (Connect(twoWay: random.Chance(0.3)) is not { } session)
            return;
        session["hold"] = true;
        if (random.Chance(0.15))
            _script.Add(Step("duplicate", ("message", "init")));
        if (random.Chance(0.8))
            _script.Add(Step("deliver", ("message", "init")));
        for (var moves = random.Below(4); moves > 0; moves--)
            Later(Step(random.Pick(["deliver", "deliver", "deliver", "drop", "duplicate"]), ("nth", random.Between(1, 3))));
        _repairs.Add(Step("deliver"));
    }

    private void Partition()
    {
        var side = Enumerable.Range(0, _cast).Where(_ => random.Chance(0.5));
        Trouble(Step("partition", ("groups", new JArray { new JArray(scenario.Roster.NamesOf(side)) })), Step("heal"));
    }

    private void Block() => Trouble(Step("block", ("from", AnyReplica()), ("to", AnyReplica())), Step("heal"));

    private void GoOffline() => OnOneReplica("offline", "online");

    private void Crash() => OnOneReplica("crash", "restart");

    private void SkewClock() =>
        _script.Add(Step("clock", ("replica", AnyReplica()), ("offset", random.Pick(["-1h", "-5s", "5s", "1h"]))));

    private void Restore()
    {
        var replica = random.Below(_cast);
        (string, JToken)[] fields = [("replica", scenario.Roster[replica]), ("name", $"backup-{_script.Count}")];
        if (scenario.Kind.CanBeRestored(replica))
            Trouble(Step("backup", fields), Step("restore", fields));
    }

    private void Repair()
    {
        if (_repairs.Count == 0)
            return;
        var index = random.Below(_repairs.Count);
        _script.Add(_repairs[index]);
        _repairs.RemoveAt(index);
    }

    private void Later(JObject step)
    {
        if (random.Chance(0.6))
            _script.Add(step);
        else
            _repairs.Add(step);
    }

    private void OnOneReplica(string trouble, string repair)
    {
        var replica = AnyReplica();
        Trouble(Step(trouble, ("replica", replica)), Step(repair, ("replica", replica)));
    }

    private void Trouble(JObject trouble, JObject repair)
    {
        _script.Add(trouble);
        _repairs.Add(repair);
    }

    private JObject? Connect(bool twoWay)
    {
        var topology = scenario.Topology;
        var first = random.Below(_cast);
        if (topology.Degree(first) == 0)
            return null;
        var partners = topology.IsClique && _cast > 1 ? _cast - 1 : topology.Degree(first);
        var one = scenario.Roster[first];
        var other = scenario.Roster[topology.Neighbour(first, random.Below(partners))];
        var step = twoWay ? Step("sync", ("between", new JArray(one, other))) : Step("pull", ("replica", one), ("from", other));
        _script.Add(step);
        return step;
    }

    private string AnyReplica() => scenario.Roster[random.Below(_cast)];
}
