using System.Net;
using ActorReplicas.Emulator;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using ActorReplicas.Search.Stress;

namespace ActorReplicas.Workers;

/// <param name="Named">The workers that the user named.</param>
/// <param name="Patience">How long to go on without any worker.</param>
/// <param name="Tls">Null on loopback alone.</param>
/// <param name="Warn">Told what the user should know and that fails nothing.</param>
internal sealed record WorkersSettings(IReadOnlyList<IPEndPoint> Named, TimeSpan Patience, Tls? Tls, Action<string> Warn);

/// <summary>
/// Executors on a cluster, for any number of scenario files, one after another, over one connection to each worker.
/// </summary>
internal sealed class WorkerPool : IDisposable
{
    private const int MostFailuresShown = 5;

    private readonly WorkersSettings _settings;
    private readonly AkkaPost _post;
    private readonly Coordinator _coordinator;

    public WorkerPool(WorkersSettings settings, CancellationToken cancellation = default)
    {
        _settings = settings;
        _post = new AkkaPost(settings.Tls, cancellation);
        _coordinator = new Coordinator(_post, settings);
    }

    public RunExecutor Runs => (file, orders) => Accounted(
        _coordinator.Spread(Job.Pack(file, isStress: false), orders, order => (order.Point, order.Seed))
            .Select(done => (Order: done.Task, Result: Wire.Read<RunReply>(done.Result).ToResult())),
        count => $"{Words.Number(count)} of the {Words.Count(file.RunCount, "run")} of {file.First.Name}",
        run => (NameOf(file, run.Order), run.Result.Violations is [var first, ..] ? first : null));

    public StressExecutor Seeds => (file, seeds) => Accounted(
        _coordinator.Spread(Job.Pack(file, isStress: true), seeds, seed => (0, seed))
            .Select(done => Wire.Read<SeedReply>(done.Result).ToResult()),
        count => Words.Count(count, "seed"),
        result => ($"seed {result.Seed}", result.Violation));

    public void Dispose()
    {
        if (_coordinator.HasMetAWorker && _coordinator.Silent.Any())
            _settings.Warn($"no worker answered at {Words.List(_coordinator.Silent.Select(worker => $"{worker}"), "or")}.");
        _post.Dispose();
    }

    private static string NameOf(ScenarioFile file, RunOrder order) =>
        $"seed {order.Seed}{(file.PointCount > 1 ? $" of point {order.Point + 1}" : "")}";

    /// <summary>Passes results on, and if the workers go, adds to the error what had finished.</summary>
    private static IEnumerable<T> Accounted<T>(
        IEnumerable<T> results, Func<long, string> counted, Func<T, (string Name, Violation? Violation)> describe)
    {
        var count = 0L;
        var failed = 0L;
        var last = "";
        var examples = new List<string>();
        using var source = results.GetEnumerator();
        while (MoveNext())
        {
            (last, var violation) = describe(source.Current);
            count++;
            if (violation is not null && ++failed <= MostFailuresShown)
                examples.Add($"{last} ({violation.Check})");
            yield return source.Current;
        }

        bool MoveNext()
        {
            try
            {
                return source.MoveNext();
            }
            catch (WorkersGoneException gone)
            {
                var verdict =
                    failed == 0 ? "Their checks held." : $"{Words.Number(failed)} failed a check, first {Words.List(examples)}.";
                var finished = count == 0 ? "Nothing finished." : $"Finished: {counted(count)}, up to {last}. {verdict}";
                throw new IOException($"{gone.Message} {finished}");
            }
        }
    }
}
