using Akka.Actor;

namespace ActorReplicas.Emulator.Replicas;

/// <summary>The time at one replica, counted from the start of the first run on its store.</summary>
internal sealed class ReplicaClock(ITimeProvider scheduler, TimeSpan epoch)
{
    /// <summary>How far its own clock is ahead.</summary>
    public TimeSpan Offset { get; set; }

    public TimeSpan True => epoch + scheduler.MonotonicClock;

    public TimeSpan Own => True + Offset;
}
