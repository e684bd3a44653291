using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Tracing;

internal enum TraceKind
{
    Step,
    Round,
    Update,
    Deliver,
    Lose,
    Cut,
    Conflict,
    Absorb,
    Resolve,

    /// <summary>A replica now holds something else of an item, or has a write that it lacked.</summary>
    Learn,
    Commit,
    Rollback,
    Merge,
    Error,

    /// <summary>A replica stopped, or became unreachable. <see cref="TraceEvent.Cause"/> pairs it with its end.</summary>
    Down,
    Up,

    /// <summary>A replica is unavailable until the round ends.</summary>
    Away,

    /// <summary>Any other change made to the network or a replica.</summary>
    Fault,
    State,
    Violation,

    /// <summary>The faults are lifted and the last settling begins.</summary>
    Settle,
}

/// <summary>One thing that happened.</summary>
/// <param name="Time">Virtual time.</param>
/// <param name="Kind">What it was.</param>
/// <param name="Replica">Where, or for a message its destination. Null for what concerns the whole run.</param>
/// <param name="Text">It, in words.</param>
internal sealed record TraceEvent(TimeSpan Time, TraceKind Kind, int? Replica, string Text)
{
    /// <summary>Where a message or a version came from.</summary>
    public int? Peer { get; init; }

    public int? Session { get; init; }

    public MessageKind? Message { get; init; }

    public TimeSpan? SentAt { get; init; }

    /// <summary>The item's key, or the write's id.</summary>
    public string? Item { get; init; }

    /// <summary>Why a message was lost or a replica is down, or which check was violated.</summary>
    public string? Cause { get; init; }

    /// <summary>The replica's items, knowledge or log, as JSON.</summary>
    public string? State { get; init; }
}

/// <summary>Takes the events of one run, in order.</summary>
internal interface ITraceSink
{
    /// <summary>Whether it wants, just now, each replica's whole state after each input. That costs time.</summary>
    bool WantsStates { get; }

    /// <summary>How many of the run's first updates it wants <see cref="Reach"/> for.</summary>
    int FollowedUpdates => 0;

    /// <summary>Whether it wants events at this time. Putting them into words is most of a trace's cost.</summary>
    bool ListensAt(TimeSpan time) => true;

    void Write(TraceEvent traced);

    /// <summary>The events that follow belong to this step of the script, counted from 0.</summary>
    void BeginStep(int index)
    {
    }

    /// <summary>One more replica has an update, counted from 0, or a successor. The first is its author.</summary>
    void Reach(int update, TimeSpan time)
    {
    }
}

internal sealed class TraceList(bool wantsStates = false) : ITraceSink
{
    public bool WantsStates { get; } = wantsStates;

    public List<TraceEvent> Events { get; } = [];

    public void Write(TraceEvent traced) => Events.Add(traced);
}
