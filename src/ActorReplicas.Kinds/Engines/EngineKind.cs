using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Replicas;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Engines;

/// <summary>A sync engine, as one scenario has set it up.</summary>
/// <param name="Name">The scenario's <c>protocol</c>.</param>
/// <param name="Engine">The engine, or null until a run has taken a process of the adapter.</param>
/// <param name="Adapter">The program behind it, if there is one.</param>
/// <param name="Options">The scenario's <c>engine.options</c>, as JSON.</param>
internal sealed record EngineKind(string Name, ISyncEngine? Engine, Adapter? Adapter, string Options) : ReplicaKind, IDisposable
{
    private const int LargestRealValue = 1_000_000;

    public override string Protocol => Name;

    public override IReadOnlyDictionary<string, StepParser> Steps => EngineSteps.Parsers(HasSizedValues);

    public override IReadOnlyList<string> Checks =>
    [
        EngineJudge.NoInventedValue, Check.NoLostUpdate, Check.NoResurrection, EngineJudge.Restart, Check.Convergence,
        EngineJudge.Liveness, Check.ProtocolError,
    ];

    public override Compaction Compaction { get; } = new(new Purge(), "purge", "has nothing to purge");

    public override bool ClosesBothEnds => true;

    public override string WhyOpaque => $"protocol {Name} is judged from outside, and its state is the engine's own";

    public override ReplicaKind? Afresh => Adapter is null ? null : this with { NeedsNewProcess = true };

    public override IReadOnlyList<string> Exchanges => (Engine as AdapterEngine)?.Exchanges ?? [];

    private bool HasSizedValues => Engine is TimestampEngine;

    private bool NeedsNewProcess { get; init; }

    private RunSettings Run { get; init; } = null!;

    public override Step ReadExpectation(Section step, int replica, ScenarioContext context) => ExpectShown.Read(step, replica);

    public override void CheckWorkload(Setting workload)
    {
        if (!HasSizedValues && Quantities.Bytes((workload.Value as HoconObject)?["item-size"]) > LargestRealValue)
            workload.Problem("has an item-size over 1 MB, the limit for an engine, whose values really are that long");
    }

    public override ReplicaKind PreparedFor(Scenario scenario, RunSettings run) =>
        this with { Run = run, Engine = Adapter?.Open(Options, run.Seed, NeedsNewProcess) ?? Engine };

    public override IReplicaHost CreateHost(int replica, ReplicaSetup setup) =>
        new EngineHost(Engine!, Run, Options, replica, setup);

    public override Judge CreateJudge(Observer observer) => new EngineJudge(observer, Engine!);

    public override bool SettlesFirst(int replica) => true;

    public override Func<UpdateOrder, Task> CreateUpdates(Driver driver)
    {
        var settings = driver.Scenario.Workload!.Updates;
        var items = driver.Run.Random("items");
        var deletes = driver.Run.Random("deletes");
        var padding = HasSizedValues ? 0 : (int)Math.Max(0, (settings.ItemSize ?? 0) - "\"\"".Length);
        var number = 0;
        return order =>
        {
            number++;
            var key = order.Key ?? settings.DrawItem(items, number);
            var text = $"edit {number}".PadRight(padding, '.');
            var value = deletes.Chance(settings.Deletes) ? null : $"\"{text}\"";
            driver.Execute(order.Replica, new WriteKey(key, value) { Size = settings.ItemSize });
            return Task.CompletedTask;
        };
    }

    // No value is written twice, so the judge can always tell which write a replica shows.
    public override Func<string, JObject> InventSteps(JObject scenario, SeededRandom random)
    {
        // An engine's hard cases are puts and deletes that meet on one key, so half of the seeds have no other.
        string[] keys = [.. "xyz"[..random.Pick([1, 1, 2, 3])].Select(key => $"{key}")];
        var deletes = random.Pick([0, 0.2, 0.35, 0.5]);
        var texts = random.Pick([0, 0.5, 1]);
        var number = 0;
        return replica =>
        {
            var step = new JObject { ["do"] = "delete", ["replica"] = replica, ["key"] = random.Pick(keys) };
            if (random.Chance(deletes))
                return step;
            step["do"] = "put";
            step["value"] = random.Chance(texts) ? $"v{++number}" : ++number;
            return step;
        };
    }

    public override JObject KeyedWrite(string key, int number, string? cause) =>
        new() { ["do"] = "put", ["key"] = key, ["value"] = number };

    public void Dispose() => (Engine as AdapterEngine)?.Dispose();
}
