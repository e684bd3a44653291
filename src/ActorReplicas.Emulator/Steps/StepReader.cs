using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Steps;

/// <summary>Reads a script: the steps that every protocol has here, and the rest through its kind.</summary>
/// <param name="kind">The scenario's kind of replica.</param>
/// <param name="stepsOfAllKinds">The steps that some kind adds.</param>
/// <param name="topology">The links.</param>
/// <param name="context">The rest of what is known of the scenario.</param>
internal sealed class StepReader(
    ReplicaKind kind, IEnumerable<string> stepsOfAllKinds, Topology topology, ScenarioContext context)
{
    private readonly HashSet<BackupId> _backups = [];
    private Dictionary<string, StepParser>? _parsers;

    private Dictionary<string, StepParser> Parsers => _parsers ??= new(kind.Steps)
    {
        ["pull"] = (step, _) => ReadPull(step),
        ["sync"] = (step, _) => ReadSync(step),
        ["settle"] = (_, _) => new Settle(),
        ["wait"] = (step, _) => new Wait(step["duration"].Duration()),
        ["deliver"] = (step, _) => ReadMove(step, Move.Deliver),
        ["drop"] = (step, _) => ReadMove(step, Move.Drop),
        ["duplicate"] = (step, _) => ReadMove(step, Move.Duplicate),
        ["partition"] = (step, _) => ReadPartition(step["groups"]),
        ["block"] = (step, _) => ReadBlock(step, isBlocked: true),
        ["heal"] = (step, _) => step["from"].IsSet | step["to"].IsSet ? ReadBlock(step, isBlocked: false) : new Heal(),
        ["offline"] = (step, _) => new GoOffline(Replica(step), IsOffline: true),
        ["online"] = (step, _) => new GoOffline(Replica(step), IsOffline: false),
        ["crash"] = (step, _) => new Crash(Replica(step)),
        ["restart"] = (step, _) => new Restart(Replica(step)),
        ["join"] = (step, _) => new Join(Replica(step)),
        ["retire"] = (step, _) => new Retire(Replica(step)),
        ["backup"] = (step, _) => ReadBackup(step),
        ["restore"] = (step, _) => ReadRestore(step),
        ["wipe"] = (step, _) => new Restore(Replica(step), From: null, KeepsIdentity(step)),
        ["clock"] = (step, _) => new SetClock(Replica(step), step["offset"].Duration(min: -SettingLimits.Duration)),
        ["expect"] = (step, _) => ReadExpect(step),
    };

    public List<Step> Read(Setting script) => [.. script.Items(Limits.Steps).Select(ReadStep).OfType<Step>()];

    public Step? ReadStep(Setting setting)
    {
        var step = setting.Section();
        var verb = step["do"];
        if (!Parsers.ContainsKey((verb.Value as HoconScalar)?.Text ?? "")
            && stepsOfAllKinds.FirstOrDefault(name => verb.Is(name) && !Parsers.ContainsKey(name)) is { } foreign)
            verb.Problem($"is {foreign}, which protocol {kind.Protocol} does not have",
                $"Its own steps are {Words.List(kind.Steps.Keys)}.");
        else if (step.Exists && verb.OneOf(Parsers.Keys) is { } name)
            return Parsers[name](step, context) with
            {
                Time = step["time"].IfSet(time => time.Duration()),
                Position = setting.Position,
            };
        step.AllowAnyKey();
        return null;
    }

    private int Replica(Section step) => context.Replica(step["replica"]);

    private Connect ReadPull(Section step)
    {
        var lose = step["lose"];
        var cut = step["cut"].IfSet(flag => flag.Boolean()) ?? false;
        var cutAfter = step["cut-after"].IfSet(count => count.Integer(0, int.MaxValue));
        var subjects = lose.IsSet ? lose.Items().Select(key => key.Name()).ToHashSet() : [];
        return ReadConnect(step, step["replica"], step["from"], twoWay: false) with
        {
            Loss = subjects.Count > 0 || cut || cutAfter is not null ? new ScriptedLoss(subjects, cut, cutAfter) : null,
        };
    }

    private Step ReadSync(Section step)
    {
        var between = step["between"];
        if (between.Items() is [var first, var second])
            return ReadConnect(step, first, second, twoWay: true);
        if (between.IsList)
            between.Problem("must name two replicas", "Write between = [a, b]; a initiates.");
        step.AllowAnyKey();
        return new Settle();
    }

    private Connect ReadConnect(Section step, Setting first, Setting second, bool twoWay)
    {
        var problems = context.Problems.Count;
        var one = context.Replica(first);
        var other = context.Replica(second);
        if (context.Problems.Count == problems && context.RosterIsSound && !topology.AreLinked(one, other))
        {
            second.Problem(one == other
                ? $"is {context.Roster[one]} itself"
                : $"is {context.Roster[other]}, which has no link to {context.Roster[one]}",
                one == other ? "Name another replica." : "Name a neighbour, or change the topology.");
        }

        return new Connect(one, other, twoWay) { IsHeld = step["hold"].IfSet(hold => hold.Boolean()) ?? false };
    }

    private MoveHeld ReadMove(Section step, Move move) => new(
        move,
        step["from"].IfSet(context.Replica),
        step["to"].IfSet(context.Replica),
        step["message"].IfSet(
            message =>
                Enum.Parse<MessageKind>(message.OneOf(["init", "data", "complete", "control"]) ?? "data", ignoreCase: true)),
        step["key"] is { IsSet: true } key ? key.Name() : null,
        step["nth"].IfSet(nth => nth.Integer(1, int.MaxValue)));

    private Partition ReadPartition(Setting setting)
    {
        List<IReadOnlyList<int>> groups = [.. setting.Items().Select(context.Replicas)];
        foreach (var twice in groups.SelectMany(group => group).CountBy(replica => replica).Where(entry => entry.Value > 1)
            .Take(1))
            setting.Problem($"has {context.Roster[twice.Key]} in two groups", "Put each replica in one.");
        return new Partition(groups);
    }

    private Backup ReadBackup(Section step)
    {
        var backup = new Backup(Replica(step), step["name"].Name());
        _backups.Add(new(backup.Replica, backup.Name));
        return backup;
    }

    private Restore ReadRestore(Section step)
    {
        var replica = Replica(step);
        var backup = new BackupId(step["from"].IfSet(context.Replica) ?? replica, step["name"].Name());
        if (step["name"].IsSet && !_backups.Contains(backup))
        {
            step["name"].Problem(
                $"is {Words.Quote(backup.Name)}, but no earlier step backs {context.Roster[backup.Replica]} up under that name");
        }

        return new Restore(replica, backup, KeepsIdentity(step));
    }

    private static bool KeepsIdentity(Section step) =>
        step["identity"].IfSet(identity => identity.OneOf(["new", "same"]) == "same") ?? false;

    private Block ReadBlock(Section step, bool isBlocked) =>
        new(context.Replica(step["from"]), context.Replica(step["to"]), isBlocked);

    private Step ReadExpect(Section step) => step["metrics"] is { IsSet: true } metrics
        ? new ExpectMetrics(Expectation.ReadAll(metrics.Section(), kind.Metrics))
        : kind.ReadExpectation(step, Replica(step), context);
}
