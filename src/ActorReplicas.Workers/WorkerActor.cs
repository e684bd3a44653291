using System.Diagnostics;
using Akka.Actor;

namespace ActorReplicas.Workers;

/// <summary>Keeps a session with each command, and hands its batches to the worker's threads.</summary>
internal sealed class WorkerActor(WorkerSettings settings, Action<Action> startWork) : UntypedActor, IWithTimers
{
    public const string Name = "worker";

    private const string Sweep = "sweep";

    private static readonly TimeSpan Abandoned = TimeSpan.FromSeconds(30);

    private readonly Dictionary<IActorRef, WorkerSession> _sessions = [];

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(Sweep, Sweep, Abandoned / 6);

    protected override void PostStop() => _sessions.Keys.ToList().ForEach(End);

    protected override void OnReceive(object message)
    {
        var session = _sessions.GetValueOrDefault(Sender) is { } open && open.Id == (message as Message)?.Session ? open : null;
        switch (message)
        {
            case Hello hello:
                Greet(hello, session);
                break;
            case Part { Bytes: not null } part when session is not null:
                session.Received++;
                session.Add(part);
                Answer(session, new GotPart(session.Id));
                break;
            case Batch { Tickets.Length: > 0 } batch when session is not null:
                session.Received++;
                var self = Self;
                var command = Sender;
                startWork(() => self.Tell(new Finished(session, session.Work(batch)), command));
                break;
            case Finished finished when _sessions.GetValueOrDefault(Sender) == finished.Session:
                Answer(finished.Session, finished.Done);
                break;
            case Bye:
                End(Sender);
                break;
            case Sweep:
                _sessions.Keys.Where(other => Stopwatch.GetElapsedTime(_sessions[other].LastHeard) > Abandoned)
                    .ToList().ForEach(End);
                break;
        }
    }

    private void Greet(Hello hello, WorkerSession? session)
    {
        var isIntact = hello.Release == settings.Release && hello.Sent == (session?.Received ?? 0);
        if (session is null || !isIntact)
            End(Sender);
        if (isIntact)
        {
            session ??= _sessions[Sender] = new WorkerSession(hello.Session, job => settings.Log($"Serving {job.Path}."));
            session.LastHeard = Stopwatch.GetTimestamp();
        }

        var members = MembershipActor.Reachable(Context.System).Select(member => $"{member}");
        Sender.Tell(new Status(hello.Session, settings.Release, isIntact, session?.Sent ?? 0, settings.Slots, [.. members]));
    }

    private void Answer(WorkerSession session, Message answer)
    {
        session.Sent++;
        Sender.Tell(answer);
    }

    private void End(IActorRef command)
    {
        if (_sessions.Remove(command, out var session))
            session.Dispose();
    }

    private sealed record Finished(WorkerSession Session, Done Done);
}
