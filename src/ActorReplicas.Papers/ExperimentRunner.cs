using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Model;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Papers;

/// <summary>Runs the scenarios of scenarios/papers for the exhibits that ask for them, each only once.</summary>
internal sealed class ExperimentRunner(RunExecutor executor, IProgressDisplay display)
{
    private readonly Dictionary<string, Experiment> _experiments = [];
    private readonly Dictionary<int, ConflictModel> _models = [];
    private readonly List<Experiment> _used = [];

    /// <summary>Whether to apply each scenario's <c>vars.full</c>, a list of overrides.</summary>
    public bool IsFull { get; init; }

    public IReadOnlyList<string> Overrides { get; init; } = [];

    public Func<int, CancellationToken, ConflictModel> BuildModel { get; init; } =
        (replicas, cancellation) => ConflictModel.Build(replicas, cancellation: cancellation);

    public CancellationToken Cancellation => display.Cancellation;

    /// <summary>
    /// Makes an exhibit, holds it to its recorded verdicts, and fails it if a check of one of its scenarios failed.
    /// </summary>
    public Exhibit Make(Func<ExperimentRunner, Exhibit> make)
    {
        _used.Clear();
        var exhibit = make(this);
        var judged = exhibit.Claims.Select(claim => RecordedVerdicts.Judge(exhibit, claim, !IsFull && Overrides.Count == 0));
        var broken = from experiment in _used.Distinct()
                     from found in experiment.Result.Points.SelectMany(point => point.Violations).Take(1)
                     select new Claim($"checks of {experiment.Name}", IsNumber: false, "hold", found.Violation.Check, "all hold",
                         Verdict.Fails, found.Violation.ToString());
        List<string> names = [.. _used.Select(experiment => experiment.Name).Distinct()];
        return exhibit with { Claims = [.. judged, .. broken], Scenarios = names };
    }

    public Experiment Run(string name)
    {
        if (!_experiments.TryGetValue(name, out var experiment))
        {
            var file = Load(name, Overrides);
            if (IsFull && ((file.Resolved as HoconObject)?["vars"] as HoconObject)?["full"] is HoconArray full)
                file = Load(name, [.. full.Items.Cast<HoconScalar>().Select(line => line.Text), .. Overrides]);
            _experiments[name] = experiment = new Experiment(name, file, display.WithProgress(name, show =>
            {
                var progress = new RunProgress(file.RunCount, show);
                return new Runner(executor, Cancellation) { Finished = (_, _) => progress.FinishRun() }.Run(file);
            }));
        }

        _used.Add(experiment);
        return experiment;
    }

    public ConflictModel Model(int replicas) => _models.TryGetValue(replicas, out var model) ? model : _models[replicas] =
        display.WithProgress($"the model of {replicas} replicas", _ => BuildModel(replicas, Cancellation));

    private static ScenarioFile Load(string name, IReadOnlyList<string> overrides) =>
        ScenarioFile.Load($"scenarios/papers/{name}.conf", overrides, new ScenarioSources(Examples.Instance, new UserCode()));
}
