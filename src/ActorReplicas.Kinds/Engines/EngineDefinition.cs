using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Engines;

/// <summary>Sync engines, judged from outside: one behind an adapter, users' own in C#, and the built-in timestamps.</summary>
internal sealed class EngineDefinition : KindDefinition
{
    private const string Engine = "engine";
    private const string CursorFlaw = "writer-time-cursor";

    public override IReadOnlyList<string> Sections => [Engine, TimestampEngine.Protocol];

    public override IEnumerable<string> StepNames => ["put", "delete"];

    public override IEnumerable<(string Flaw, string Protocol)> Flaws => [(CursorFlaw, TimestampEngine.Protocol)];

    public override IEnumerable<string> Protocols(UserCode userCode) =>
        [TimestampEngine.Protocol, Engine, .. userCode.All<ISyncEngine>().Select(engine => engine.Name)];

    public override ReplicaKind Read(string protocol, IReadOnlyList<string> flaws, Section root, ScenarioContext context)
    {
        if (protocol == TimestampEngine.Protocol)
        {
            root.Refuse(Engine, "is not for protocol = timestamp");
            var isHybrid = root[protocol].Section()["clock"].OneOf(["wall", "hybrid"]) == "hybrid";
            return new EngineKind(protocol, new TimestampEngine(isHybrid, flaws.Contains(CursorFlaw)), null, "{}");
        }

        root.Refuse(TimestampEngine.Protocol, "is for protocol = timestamp");
        var options = root[Engine].Section()["options"];
        options.Section().AllowAnyKey();

        var own = context.UserCode.All<ISyncEngine>().Where(engine => protocol == Engine || engine.Name == protocol).ToList();
        var adapter = protocol == Engine ? context.UserCode.All<Adapter>().FirstOrDefault() : null;
        if (adapter is null && own.Count != 1 && protocol == Engine)
        {
            root["protocol"].Problem(
                "is engine, which needs an adapter, and a scenario never starts a program by itself",
                "Add --engine COMMAND, or load one ISyncEngine with --assembly.");
        }

        return new EngineKind(
            protocol, adapter is null ? own.FirstOrDefault() : null, adapter, JsonValues.Compact(options.Json()));
    }

    public override IEnumerable<object> FindUserCode(Type type) => InstanceIf<ISyncEngine>(type);

    public override IDisposable Connect(string command, TimeSpan patience) => new Adapter(command, patience);
}
