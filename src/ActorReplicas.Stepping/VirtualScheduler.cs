using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Event;

namespace ActorReplicas.Stepping;

/// <summary>The actor system's scheduler: virtual during a step, and Akka's own everywhere else.</summary>
internal sealed class VirtualScheduler(Config config, ILoggingAdapter log) : SchedulerBase(config, log), IDisposable
{
    private readonly Lazy<HashedWheelTimerScheduler> _real = new(() => new HashedWheelTimerScheduler(config, log));

    public override TimeSpan MonotonicClock => Stepper.Current?.Now ?? _real.Value.MonotonicClock;

    public override TimeSpan HighResMonotonicClock => Stepper.Current?.Now ?? _real.Value.HighResMonotonicClock;

    protected override DateTimeOffset TimeNow =>
        Stepper.Current is { } stepper ? DateTimeOffset.UnixEpoch + stepper.Now : ((ITimeProvider)_real.Value).Now;

    public void Dispose()
    {
        if (_real.IsValueCreated)
            _real.Value.Dispose();
    }

    protected override void InternalScheduleTellOnce(
        TimeSpan delay, ICanTell receiver, object message, IActorRef sender, ICancelable cancelable) =>
        Set(delay, null, () => receiver.Tell(message, sender), cancelable);

    protected override void InternalScheduleTellRepeatedly(
        TimeSpan initialDelay, TimeSpan interval, ICanTell receiver, object message, IActorRef sender, ICancelable cancelable) =>
        Set(initialDelay, interval, () => receiver.Tell(message, sender), cancelable);

    protected override void InternalScheduleOnce(TimeSpan delay, Action action, ICancelable cancelable) =>
        Set(delay, null, action, cancelable);

    protected override void InternalScheduleOnce(TimeSpan delay, IRunnable action, ICancelable cancelable) =>
        Set(delay, null, action.Run, cancelable);

    protected override void InternalScheduleRepeatedly(
        TimeSpan initialDelay, TimeSpan interval, Action action, ICancelable cancelable) =>
        Set(initialDelay, interval, action, cancelable);

    protected override void InternalScheduleRepeatedly(
        TimeSpan initialDelay, TimeSpan interval, IRunnable action, ICancelable cancelable) =>
        Set(initialDelay, interval, action.Run, cancelable);

    private void Set(TimeSpan delay, TimeSpan? interval, Action action, ICancelable? cancelable)
    {
        if (Stepper.Current is { } stepper)
            stepper.Dispatcher.SetTimer(delay, interval, action, cancelable);
        else if (interval is { } every)
            ((IActionScheduler)_real.Value).ScheduleRepeatedly(delay, every, action, cancelable);
        else
            ((IActionScheduler)_real.Value).ScheduleOnce(delay, action, cancelable);
    }
}
