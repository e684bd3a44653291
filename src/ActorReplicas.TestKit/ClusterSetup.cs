using ActorReplicas.Bayou;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou;
using ActorReplicas.Protocols;
using ActorReplicas.Reports;
using ActorReplicas.Scenarios;
using ActorReplicas.Search.Explore;
using ActorReplicas.Search.Stress;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.TestKit;

/// <summary>
/// Describes a cluster, in C# or from a scenario file: both become the same checked scenario, and a mistake in either is an
/// <see cref="InputException"/>. It is immutable, so tests can share one and vary it.
/// </summary>
public sealed class ClusterSetup
{
    private const string InCode = "setup";

    private readonly string? _path;
    private readonly string[] _settings;
    private readonly UserCode _userCode;

    private ClusterSetup(string? path, string[] settings, UserCode userCode)
    {
        _path = path;
        _settings = settings;
        _userCode = userCode;
    }

    /// <summary>Replicas with these names, all linked, running WinFS without faults.</summary>
    public static ClusterSetup Of(params string[] replicas) =>
        new ClusterSetup(null, [], new UserCode()).With("replicas", new JArray(replicas));

    /// <summary>A scenario file. Its script and workload play as the cluster is stepped.</summary>
    public static ClusterSetup FromFile(string path) => new(path, [], new UserCode());

    /// <summary>Adds scenario keys, such as <c>conflicts.resolution = manual</c>. They win over what is already set.</summary>
    public ClusterSetup With(string hocon) => new(_path, [.. _settings, hocon], _userCode);

    /// <summary>Sets the seed.</summary>
    public ClusterSetup WithSeed(long seed) => With("seed", seed);

    /// <summary>Runs your own protocol, whose replicas are <see cref="IItemReplica"/>s.</summary>
    public ClusterSetup WithProtocol(IProtocol protocol) =>
        new ClusterSetup(_path, _settings, _userCode.With(protocol)).With("protocol", protocol.Name);

    /// <summary>Runs a sync engine as the replicas.</summary>
    public ClusterSetup WithEngine(ISyncEngine engine) =>
        new ClusterSetup(_path, _settings, _userCode.With(engine)).With("protocol", engine.Name);

    /// <summary>Resolves conflicts with your own resolver.</summary>
    public ClusterSetup WithResolver(IConflictResolver resolver) =>
        new ClusterSetup(_path, _settings, _userCode.With(resolver)).With("conflicts.resolution", resolver.Name);

    /// <summary>Registers a Bayou merge procedure that writes can name as their <c>procedure</c>.</summary>
    public ClusterSetup WithMergeProcedure(string name, MergeProcedure procedure) =>
        new(_path, _settings, _userCode.With(new NamedMergeProcedure(name, procedure)));

    /// <summary>Starts the cluster, for stepping by hand. Of a sweep it takes the first point.</summary>
    public TestCluster Start() => new(Load());

    /// <summary>Runs the scenario as <c>replicas run</c> does, and throws if anything fails.</summary>
    /// <returns>For each point of the sweep, or the one point without a sweep, the mean of each metric.</returns>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> Run()
    {
        var result = new Runner(Runner.Locally(jobs: 1)).Run(Load());
        List<Violation> violations = [.. result.Points.SelectMany(point => point.Violations).Select(found => found.Violation)];
        return violations.Count > 0
            ? throw new ClusterException(string.Join('\n', violations), violations)
            : [.. result.Points.Select(point => point.Metrics.ToDictionary(metric => metric.Key, metric => metric.Value.Mean))];
    }

    /// <summary>Runs the scenario and gives its report, as <c>replicas run --report</c> does, whether or not it passes.</summary>
    /// <returns>A page of HTML that needs no other file.</returns>
    public string Report()
    {
        var file = Load();
        var result = new Runner(Runner.Locally(jobs: 1)).Run(file);
        var (order, violation) = Rerun.Choose(file, result);
        var html = new StringWriter();
        RunReport.Of(file, result, Rerun.Fill(new Recording(order, violation), CancellationToken.None))
            .Write(html, "report.html");
        return html.ToString();
    }

    /// <summary>Searches seeds for a failure and shrinks it, as <c>replicas stress</c> does.</summary>
    public SearchOutcome Stress(int seeds)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(seeds);
        var file = Load();
        var result = new StressTest(file, SeedTrial.Locally(jobs: 1))
            .Run(Enumerable.Range(0, seeds).Select(offset => file.First.Seed + offset));
        return new SearchOutcome(
            result.Seeds, isComplete: false, result.Failures.Select(failure => (failure.Violation, failure.Shrunk)));
    }

    /// <summary>Tries every delivery order and loss of the script, as <c>replicas explore</c> does.</summary>
    /// <param name="maxStates">Stops, incomplete, after this many states.</param>
    /// <param name="maxLosses">The most messages that a schedule may lose. With 0, the script's expectations apply too.</param>
    public SearchOutcome Explore(int maxStates = SearchBounds.DefaultStates, int? maxLosses = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxStates);
        var result = new Explorer(Load(), new SearchBounds(maxStates, maxLosses), jobs: 1).Run();
        return new SearchOutcome(result.States, result.IsComplete, result.Failure is { } failure ? [failure] : []);
    }

    private ClusterSetup With(string key, JToken value) => With($"{key} = {HoconWriter.Inline(value)}");

    private ScenarioFile Load() => _path is null
        ? ScenarioFile.Parse(string.Join('\n', _settings), InCode, ScenarioSources.Local(_userCode))
        : ScenarioFile.Load(_path, _settings, ScenarioSources.Local(_userCode));
}
