using ActorReplicas.Hocon;

namespace ActorReplicas.Storage.Sql;

/// <summary>The plug-in meets some failures with silence. This limits each silence, however long the whole work takes.</summary>
/// <param name="patience">The longest silence.</param>
/// <param name="wait">Waits for a task for a time, and says whether it ended.</param>
internal sealed class Watchdog(TimeSpan patience, Func<Task, TimeSpan, bool>? wait = null)
{
    private readonly Func<Task, TimeSpan, bool> _wait = wait ?? ((task, time) => task.Wait(time));
    private volatile TaskCompletionSource _fed = new();

    public void Feed() => _fed.TrySetResult();

    public void Await(Task work)
    {
        while (!work.IsCompleted)
        {
            _fed = new(TaskCreationOptions.RunContinuationsAsynchronously);
            if (!_wait(Task.WhenAny(work, _fed.Task), patience))
                throw new TimeoutException($"it gave no answer for {Quantities.Describe(patience)}");
        }

        work.GetAwaiter().GetResult();
    }
}
