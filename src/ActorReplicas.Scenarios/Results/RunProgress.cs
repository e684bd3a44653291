namespace ActorReplicas.Scenarios;

/// <summary>Turns finished runs, and the way through the current ones, into a share of the whole that never goes back.</summary>
internal sealed class RunProgress(long runs, Action<double> show)
{
    private long _finished;
    private double _shown;

    public void FinishRun() => Show(Interlocked.Increment(ref _finished));

    public void Within(double shareOfRun) => Show(Interlocked.Read(ref _finished) + shareOfRun);

    private void Show(double done) => show((_shown = Math.Max(_shown, done)) / runs);
}
