using Akka.Actor;

namespace ActorReplicas.Stepping.Tests;

/// <summary>An actor whose behaviour a test writes in place.</summary>
public sealed class Scripted : ReceiveActor, IWithTimers, IWithUnboundedStash
{
    public Scripted(Action<Scripted> define) => define(this);

    public static Props Echo => With(self => self.On<object>(self.Reply));

    public ITimerScheduler Timers { get; set; }

    public IStash Stash { get; set; }

    public SupervisorStrategy Strategy { get; set; }

    public IActorContext Inside => Context;

    public static Props With(Action<Scripted> define) => Props.Create(() => new Scripted(define));

    public static Props Logging(List<object> log) => With(self => self.On<object>(log.Add));

    public static Props Relay(IActorRef to) => With(self => self.On<object>(to.Tell));

    public void On<T>(Action<T> handler) => Receive(handler);

    public void OnAsync<T>(Func<T, Task> handler) => ReceiveAsync(handler);

    public void Reply(object message) => Sender.Tell(message);

    protected override SupervisorStrategy SupervisorStrategy() => Strategy ?? base.SupervisorStrategy();
}
