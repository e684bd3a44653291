namespace ActorReplicas.Stepping.Hooks;

/// <summary>Delays and timeouts. Each has an overload that takes a clock, and with the system's it does as before.</summary>
internal static class TimerHooks
{
    private const string Tasks = "System.Threading.Tasks.Task";
    private const string Source = "System.Threading.CancellationTokenSource";

    private static TimeProvider Clock => Surroundings.Current?.Clock ?? TimeProvider.System;

    private static bool IsStepping => Surroundings.Current is not null;

    [InsteadOf(Tasks + "::Delay")]
    public static Task Delay(TimeSpan delay) => Task.Delay(delay, Clock);

    [InsteadOf(Tasks + "::Delay")]
    public static Task Delay(TimeSpan delay, CancellationToken token) => Task.Delay(delay, Clock, token);

    [InsteadOf(Tasks + "::Delay")]
    public static Task Delay(int milliseconds) => Delay(milliseconds, CancellationToken.None);

    [InsteadOf(Tasks + "::Delay")]
    public static Task Delay(int milliseconds, CancellationToken token) =>
        IsStepping ? Delay(TimeSpan.FromMilliseconds(milliseconds), token) : Task.Delay(milliseconds, token);

    [InsteadOf(Tasks + "::WaitAsync")]
    public static Task WaitAsync(Task task, TimeSpan timeout) => task.WaitAsync(timeout, Clock);

    [InsteadOf(Tasks + "::WaitAsync")]
    public static Task WaitAsync(Task task, TimeSpan timeout, CancellationToken token) => task.WaitAsync(timeout, Clock, token);

    [InsteadOf(Tasks + "`1::WaitAsync")]
    public static Task<T> WaitAsync<T>(Task<T> task, TimeSpan timeout) => task.WaitAsync(timeout, Clock);

    [InsteadOf(Tasks + "`1::WaitAsync")]
    public static Task<T> WaitAsync<T>(Task<T> task, TimeSpan timeout, CancellationToken token) =>
        task.WaitAsync(timeout, Clock, token);

    [InsteadOf("System.Threading.PeriodicTimer::.ctor")]
    public static PeriodicTimer NewPeriodicTimer(TimeSpan period) => new(period, Clock);

    // A source that is made with a clock uses it for CancelAfter too.
    [InsteadOf(Source + "::.ctor")]
    public static CancellationTokenSource NewSource() => IsStepping ? NewSource(Timeout.InfiniteTimeSpan) : new();

    [InsteadOf(Source + "::.ctor")]
    public static CancellationTokenSource NewSource(TimeSpan delay) => new(delay, Clock);

    [InsteadOf(Source + "::.ctor")]
    public static CancellationTokenSource NewSource(int milliseconds) =>
        IsStepping ? NewSource(TimeSpan.FromMilliseconds(milliseconds)) : new(milliseconds);

    [ResultOf(Source + "::CreateLinkedTokenSource")]
    public static CancellationTokenSource Linked(CancellationTokenSource real) => IsStepping ? new LinkedSource(real) : real;

    [InsteadOf(Source + "::CancelAsync")]
    public static Task CancelAsync(CancellationTokenSource source)
    {
        if (!IsStepping)
            return source.CancelAsync();
        source.Cancel();
        return Task.CompletedTask;
    }

    private sealed class LinkedSource : CancellationTokenSource
    {
        private readonly CancellationTokenSource _links;

        public LinkedSource(CancellationTokenSource links)
            : base(Timeout.InfiniteTimeSpan, Clock)
        {
            _links = links;
            links.Token.Register(Cancel);
        }

        protected override void Dispose(bool disposing)
        {
            _links.Dispose();
            base.Dispose(disposing);
        }
    }
}
