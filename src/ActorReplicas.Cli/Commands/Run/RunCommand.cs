using System.CommandLine;
using ActorReplicas.Cli.Options;
using ActorReplicas.Cli.Output;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Reports;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Cli.Commands.Run;

internal sealed class RunCommand : ScenarioCommand
{
    private readonly Option<long?> _seed = CommonOptions.Seed("The first run's seed; run k uses this + k - 1.");
    private readonly Option<long?> _runs = CommonOptions.Whole("--runs", "How many runs each point gets.", 1, Limits.Runs);
    private readonly Option<long?> _jobs = CommonOptions.Jobs();
    private readonly Option<bool> _json = CommonOptions.Json();

    // The store comes last, so that it is not opened when another option is wrong.
    private readonly RunFeature[] _features =
    [
        new CsvFeature(), new JUnitFeature(), new TraceFeature(), new PictureFeature(), new WorkersFeature(), new StoreFeature(),
    ];

    public RunCommand(Terminal terminal)
        : base("run", "Run a scenario, check the outcome and print its metrics.", terminal)
    {
        foreach (var option in new Option[] { _seed, _runs, _jobs, _json }.Concat(
            _features.SelectMany(feature => feature.Options)))
            Add(option);
    }

    protected override int Execute(ParseResult arguments)
    {
        var file = Load(arguments, Overrides(arguments));
        using var plan = new RunPlan(file, Input, Terminal, arguments.GetValue(_json));
        foreach (var feature in _features)
            feature.Prepare(arguments, plan);

        var result = Terminal.WithProgress(
            file.First.Name, show => Run(plan, arguments.JobsIn(_jobs), new RunProgress(file.RunCount, show)));
        plan.Complete(result);
        if (plan.PrintsJson)
            Terminal.Json(ResultJson.Of(result));
        else
            ResultText.Write(Terminal, file, result);
        return result.Passed ? ExitCode.Held : ExitCode.Failed;
    }

    private ScenarioResult Run(RunPlan plan, int jobs, RunProgress progress)
    {
        var executor = plan.Executor ?? Runner.Locally(
            plan.Tracers.Count == 0 ? jobs : 1,
            order => new RunOptions
            {
                Trace = TraceFork.Of(plan.Tracers.Select(tracer => tracer(order))),
                Store = plan.Store,
                Progress = progress.Within,
            },
            Terminal.Cancellation);
        return new Runner(executor, Terminal.Cancellation)
        {
            Finished = (_, _) => progress.FinishRun(),
            IsContinued = plan.IsContinued,
        }.Run(plan.File);
    }

    private IEnumerable<string> Overrides(ParseResult arguments)
    {
        if (arguments.GetValue(_seed) is { } seed)
            yield return FormattableString.Invariant($"seed={seed}");
        if (arguments.GetValue(_runs) is { } runs)
            yield return FormattableString.Invariant($"runs={runs}");
    }
}
