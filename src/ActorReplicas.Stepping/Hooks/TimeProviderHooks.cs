namespace ActorReplicas.Stepping.Hooks;

/// <summary>An application often keeps the system's clock in a service, which it made before the simulation.</summary>
internal static class TimeProviderHooks
{
    private const string Provider = "System.TimeProvider";
    private const string Tasks = "System.Threading.Tasks.Task";

    [ResultOf(Provider + "::get_System")]
    [LastArgumentOf(Tasks + "::Delay")]
    [LastArgumentOf(Tasks + "::WaitAsync")]
    [LastArgumentOf(Tasks + "`1::WaitAsync")]
    [LastArgumentOf("System.Threading.CancellationTokenSource::.ctor")]
    [LastArgumentOf("System.Threading.PeriodicTimer::.ctor")]
    public static TimeProvider Clock(TimeProvider given) =>
        given == TimeProvider.System || given is VirtualClock ? Surroundings.Current?.Clock ?? given : given;

    [InsteadOf(Provider + "::GetUtcNow")]
    public static DateTimeOffset GetUtcNow(TimeProvider clock) => Clock(clock).GetUtcNow();

    [InsteadOf(Provider + "::GetLocalNow")]
    public static DateTimeOffset GetLocalNow(TimeProvider clock) => Clock(clock).GetLocalNow();

    [InsteadOf(Provider + "::GetTimestamp")]
    public static long GetTimestamp(TimeProvider clock) => Clock(clock).GetTimestamp();

    [InsteadOf(Provider + "::GetElapsedTime")]
    public static TimeSpan GetElapsedTime(TimeProvider clock, long start) => Clock(clock).GetElapsedTime(start);

    [InsteadOf(Provider + "::CreateTimer")]
    public static ITimer CreateTimer(
        TimeProvider clock, TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        Clock(clock).CreateTimer(callback, state, dueTime, period);

    [InsteadOf(Tasks + "::Delay")]
    public static Task Delay(TimeSpan delay, TimeProvider clock, CancellationToken token) =>
        Task.Delay(delay, Clock(clock), token);

    [InsteadOf(Tasks + "::WaitAsync")]
    public static Task WaitAsync(Task task, TimeSpan timeout, TimeProvider clock, CancellationToken token) =>
        task.WaitAsync(timeout, Clock(clock), token);

    [InsteadOf(Tasks + "`1::WaitAsync")]
    public static Task<T> WaitAsync<T>(Task<T> task, TimeSpan timeout, TimeProvider clock, CancellationToken token) =>
        task.WaitAsync(timeout, Clock(clock), token);
}
