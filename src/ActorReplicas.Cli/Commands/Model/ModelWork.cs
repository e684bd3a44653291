using System.Runtime.ExceptionServices;
using ActorReplicas.Cli.Output;
using ActorReplicas.Model;
using ActorReplicas.Reports;

namespace ActorReplicas.Cli.Commands.Model;

/// <summary>Works out a request, with a progress bar for each stage.</summary>
internal sealed class ModelWork(Terminal terminal, ModelRequest request)
{
    public ConflictModel Build() =>
        Stage("Finding the states", show => ConflictModel.Build(request.Replicas, new Share(show), terminal.Cancellation));

    public ModelResult Solve(ConflictModel model) => new(
        model.Replicas,
        model.CountStates(),
        Stage("Solving", show => Points(model, show)),
        request.Peak ? Stage("Finding the peak", show => model.FindPeak(new Share(show), terminal.Cancellation)) : null,
        request.Convergence ? Stage("Converging", show => model.SolveConvergence(new Share(show), terminal.Cancellation)) : null);

    public IEnumerable<Equilibrium> Curve(ConflictModel model, double[] ratios)
    {
        var plain = new ModelWork(terminal, request with { Ratios = ratios, Likeliest = null, Trim = null });
        return Stage("Drawing the curve", show => plain.Points(model, show)).Select(point => point.Equilibrium);
    }

    // Much of a solve runs on one thread, so ratios go side by side.
    private ModelPoint[] Points(ConflictModel model, Action<double> show)
    {
        var points = new ModelPoint[request.Ratios.Count];
        var shares = new double[request.Ratios.Count];
        Parallel.For(0, points.Length, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            var progress = new Share(share =>
            {
                shares[i] = share;
                show(shares.Average());
            });
            var states = model.SolveStates(request.Ratios[i], progress, terminal.Cancellation);
            points[i] = new ModelPoint(
                states.Equilibrium,
                request.Likeliest is { } listed ? states.Likeliest(listed) : null,
                request.Trim is { } kept ? new ModelTrim(states.StatesCarrying(0.99), states.Trim(kept)) : null);
        });
        return points;
    }

    private T Stage<T>(string label, Func<Action<double>, T> work)
    {
        try
        {
            return terminal.WithProgress(label, work);
        }
        catch (AggregateException failures)
        {
            // Parallel loops wrap what went wrong, such as memory running out, and the exit code depends on it.
            ExceptionDispatchInfo.Throw(failures.Flatten().InnerExceptions[0]);
            throw;
        }
    }

    private sealed class Share(Action<double> show) : IProgress<ModelProgress>
    {
        public void Report(ModelProgress value) => show((double)value.Done / value.Total);
    }
}
