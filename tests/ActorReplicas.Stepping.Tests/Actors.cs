using Akka.Actor;

namespace ActorReplicas.Stepping.Tests;

public sealed class SystemFixture : IDisposable
{
    public ActorSystem System { get; } = ActorSystem.Create("tests", Simulation.Config.WithFallback("akka.loglevel = off"));

    public void Dispose() => System.Dispose();
}

/// <summary>An actor whose behaviour a test writes in place.</summary>
public sealed class Scripted : ReceiveActor, IWithTimers, IWithUnboundedStash
{
    public Scripted(Action<Scripted> define) => define(this);

    public ITimerScheduler Timers { get; set; }

    public IStash Stash { get; set; }

    public IActorContext Inside => Context;

    public static Props With(Action<Scripted> define) => Props.Create(() => new Scripted(define));

    public void On<T>(Action<T> handler) => Receive(handler);

    public void OnAsync<T>(Func<T, Task> handler) => ReceiveAsync(handler);
}
