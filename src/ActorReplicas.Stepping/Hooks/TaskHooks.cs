using Akka.Dispatch;

namespace ActorReplicas.Stepping.Hooks;

/// <summary>All that would start or continue on the thread pool.</summary>
internal static class TaskHooks
{
    private const string Tasks = "System.Threading.Tasks.";
    private const TaskCreationOptions AsOnThePool = TaskCreationOptions.DenyChildAttach | TaskCreationOptions.HideScheduler;

    [ThreadStatic]
    private static bool _askedToLeaveContext;

    private static MailboxDispatcher? Dispatcher => Surroundings.Current?.Dispatcher;

    private static TaskFactory? Pool => Dispatcher is { } dispatcher
        ? new TaskFactory(CancellationToken.None, AsOnThePool, TaskContinuationOptions.None, new SteppedTaskScheduler(dispatcher))
        : null;

    /// <summary>
    /// The rewriter calls this just before an async method suspends. The awaiter then captures the context set here, and the
    /// runtime puts the thread's own back as the method returns.
    /// </summary>
    /// <param name="isConfigured">Whether the awaiter came from <c>ConfigureAwait</c>.</param>
    public static void Suspending(bool isConfigured)
    {
        if (Dispatcher is not { } dispatcher)
            return;
        var staysInActor = TaskScheduler.Current is ActorTaskScheduler && !(isConfigured && _askedToLeaveContext);
        if (!staysInActor)
            SynchronizationContext.SetSynchronizationContext(new SteppedContext(dispatcher));
    }

    [LastArgumentOf(Tasks + "Task::ConfigureAwait")]
    [LastArgumentOf(Tasks + "Task`1::ConfigureAwait")]
    [LastArgumentOf(Tasks + "ValueTask::ConfigureAwait")]
    [LastArgumentOf(Tasks + "ValueTask`1::ConfigureAwait")]
    [LastArgumentOf(Tasks + "TaskAsyncEnumerableExtensions::ConfigureAwait")]
    [LastArgumentOf("System.Runtime.CompilerServices.ConfiguredCancelableAsyncEnumerable`1::ConfigureAwait")]
    public static bool Captures(bool asked)
    {
        if (Dispatcher is null)
            return asked;
        _askedToLeaveContext = !asked;
        return true;
    }

    [LastArgumentOf(Tasks + "Task::ConfigureAwait")]
    [LastArgumentOf(Tasks + "Task`1::ConfigureAwait")]
    public static ConfigureAwaitOptions Captures(ConfigureAwaitOptions asked) =>
        Captures(asked.HasFlag(ConfigureAwaitOptions.ContinueOnCapturedContext))
            ? asked | ConfigureAwaitOptions.ContinueOnCapturedContext
            : asked;

    // With this option WhenAll and its like finish on the pool. An await is a step of its own without it.
    [LastArgumentOf(Tasks + "TaskCompletionSource::.ctor")]
    [LastArgumentOf(Tasks + "TaskCompletionSource`1::.ctor")]
    public static TaskCreationOptions Options(TaskCreationOptions asked) =>
        Dispatcher is null ? asked : asked & ~TaskCreationOptions.RunContinuationsAsynchronously;

    [LastArgumentOf(Tasks + "Task::ContinueWith")]
    [LastArgumentOf(Tasks + "Task`1::ContinueWith")]
    [LastArgumentOf(Tasks + "Task::Start")]
    [LastArgumentOf(Tasks + "TaskFactory::StartNew")]
    [LastArgumentOf(Tasks + "TaskFactory`1::StartNew")]
    public static TaskScheduler Scheduler(TaskScheduler asked) =>
        Dispatcher is { } dispatcher && asked == TaskScheduler.Default ? new SteppedTaskScheduler(dispatcher) : asked;

    /// <summary>The rewriter passes this to each <c>ContinueWith</c> that names no scheduler.</summary>
    public static TaskScheduler CurrentScheduler() => Scheduler(TaskScheduler.Current);

    [ResultOf(Tasks + "Task::get_Factory")]
    public static TaskFactory Factory(TaskFactory real) => Dispatcher is null ? real : new(CurrentScheduler());

    [ResultOf(Tasks + "Task`1::get_Factory")]
    public static TaskFactory<T> Factory<T>(TaskFactory<T> real) => Dispatcher is null ? real : new(CurrentScheduler());

    [InsteadOf(Tasks + "Task::Run")]
    public static Task Run(Action action) => Run(action, CancellationToken.None);

    [InsteadOf(Tasks + "Task::Run")]
    public static Task Run(Action action, CancellationToken token) => Pool?.StartNew(action, token) ?? Task.Run(action, token);

    [InsteadOf(Tasks + "Task::Run")]
    public static Task<T> Run<T>(Func<T> function) => Run(function, CancellationToken.None);

    [InsteadOf(Tasks + "Task::Run")]
    public static Task<T> Run<T>(Func<T> function, CancellationToken token) =>
        Pool?.StartNew(function, token) ?? Task.Run(function, token);

    [InsteadOf(Tasks + "Task::Run")]
    public static Task Run(Func<Task> function) => Run(function, CancellationToken.None);

    [InsteadOf(Tasks + "Task::Run")]
    public static Task Run(Func<Task> function, CancellationToken token) =>
        Pool?.StartNew(function, token).Unwrap() ?? Task.Run(function, token);

    [InsteadOf(Tasks + "Task::Run")]
    public static Task<T> Run<T>(Func<Task<T>> function) => Run(function, CancellationToken.None);

    [InsteadOf(Tasks + "Task::Run")]
    public static Task<T> Run<T>(Func<Task<T>> function, CancellationToken token) =>
        Pool?.StartNew(function, token).Unwrap() ?? Task.Run(function, token);
}
