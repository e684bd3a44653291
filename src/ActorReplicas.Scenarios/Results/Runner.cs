using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Runs;

namespace ActorReplicas.Scenarios;

/// <summary>One run that a scenario file asks for.</summary>
internal sealed record RunOrder(int Point, Scenario Scenario, long Seed);

/// <summary>Carries out runs somewhere, and gives their results in the order asked.</summary>
internal delegate IEnumerable<(RunOrder Order, RunResult Result)> RunExecutor(ScenarioFile file, IEnumerable<RunOrder> orders);

/// <summary>Runs every point of a scenario file, and sums each up.</summary>
internal sealed class Runner(RunExecutor execute, CancellationToken cancellation = default)
{
    private readonly ModelComparison _model = new(cancellation);

    /// <summary>Called after each run, in order.</summary>
    public Action<RunOrder, RunResult>? Finished { get; init; }

    /// <summary>Whether the runs carry on from an earlier one's store, which the analytical model knows nothing of.</summary>
    public bool IsContinued { get; init; }

    public static RunExecutor Locally(
        int jobs, Func<RunOrder, RunOptions>? options = null, CancellationToken cancellation = default) => (file, orders) =>
        InOrder.Map(
            orders,
            order =>
            {
                var result = Emulation.Run(order.Scenario, order.Seed, options?.Invoke(order), cancellation);
                return (order, Repetition.Confirmed(order.Scenario, result, cancellation) with { Exchanges = [] });
            },
            (int)Math.Min(jobs, file.RunCount));

    public ScenarioResult Run(ScenarioFile file)
    {
        List<PointResult> points = [];
        PointSummary? summary = null;
        foreach (var (order, result) in execute(file, OrdersOf(file)))
        {
            summary ??= new PointSummary(file, order.Point, order.Scenario);
            summary.Add(result);
            Finished?.Invoke(order, result);
            if (summary.Runs < order.Scenario.Runs)
                continue;
            var model = IsContinued ? ModelVerdict.Unfit("the run carries on from a store") : _model.For(order.Scenario);
            points.Add(summary.Finish(model, IsContinued));
            summary = null;
        }

        return new ScenarioResult(file.First.Name, points)
        {
            Decision = file.First.Choice is { } choice ? Decision.Of(choice, points) : null,
        };
    }

    private static IEnumerable<RunOrder> OrdersOf(ScenarioFile file) =>
        from point in Enumerable.Range(0, file.PointCount)
        let scenario = file.ScenarioAt(point)
        from run in Enumerable.Range(0, scenario.Runs)
        select new RunOrder(point, scenario, scenario.Seed + run);
}
