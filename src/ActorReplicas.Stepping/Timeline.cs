using Akka.Actor;

namespace ActorReplicas.Stepping;

/// <summary>Virtual time and the timers that move it. Timers due together fire in the order they were set.</summary>
internal sealed class Timeline
{
    private readonly PriorityQueue<Timer, (long Due, long Order)> _timers = new();
    private long _order;

    public TimeSpan Now { get; private set; }

    public void Set(TimeSpan delay, TimeSpan? interval, Action action, ICancelable? cancelable) =>
        Set(delay, new Timer(action, interval, cancelable));

    /// <summary>
    /// Fires the next timer due by <paramref name="until"/>. If there is none, moves time there, unless it is the end of time.
    /// </summary>
    public bool FireNext(TimeSpan until)
    {
        while (_timers.TryPeek(out var timer, out var when) && when.Due <= until.Ticks)
        {
            _timers.Dequeue();
            if (timer.Cancelable?.IsCancellationRequested == true)
                continue;
            Now = new TimeSpan(when.Due);
            if (timer.Interval is { } interval)
                Set(interval, timer);
            timer.Action();
            return true;
        }

        if (until != TimeSpan.MaxValue)
            Now = until;
        return false;
    }

    public bool HasDue(TimeSpan until)
    {
        while (_timers.TryPeek(out var timer, out var when))
        {
            if (timer.Cancelable?.IsCancellationRequested != true)
                return when.Due <= until.Ticks;
            _timers.Dequeue();
        }

        return false;
    }

    private void Set(TimeSpan delay, Timer timer)
    {
        if (delay < TimeSpan.MaxValue - Now)
            _timers.Enqueue(timer, ((Now + delay).Ticks, _order++));
    }

    private readonly record struct Timer(Action Action, TimeSpan? Interval, ICancelable? Cancelable);
}
