namespace ActorReplicas.Stepping.Hooks;

/// <summary>A simulation's time as .NET knows it. It starts at the Unix epoch, as the scheduler's does.</summary>
internal sealed class VirtualClock(MailboxDispatcher dispatcher) : TimeProvider
{
    public TimeSpan Elapsed => dispatcher.Stepper.Now;

    public override long GetTimestamp() => (long)((Int128)Elapsed.Ticks * TimestampFrequency / TimeSpan.TicksPerSecond);

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch + Elapsed;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new VirtualTimer(dispatcher, () => callback(state));
        timer.Change(dueTime, period);
        return timer;
    }

    private sealed class VirtualTimer(MailboxDispatcher dispatcher, Action callback) : ITimer
    {
        private volatile bool _isDisposed;
        private int _changes;

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            var change = ++_changes;
            if (dueTime >= TimeSpan.Zero)
            {
                var withdrawn = new CancelledWhen(() => _isDisposed || _changes != change);
                TimeSpan? interval = period > TimeSpan.Zero ? period : null;
                dispatcher.OnSteppingThread(() => dispatcher.SetTimer(dueTime, interval, callback, withdrawn));
            }

            return !_isDisposed;
        }

        public void Dispose() => _isDisposed = true;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
