using System.Collections.Immutable;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Messages;

/// <summary>Replica to observer: all that followed from one input. The replica's child, if it has one, gets a copy.</summary>
internal sealed record Report(int Replica)
{
    /// <summary>The input, if it was a local command.</summary>
    public Command? Command { get; init; }

    /// <summary>The input, if it was part of a session.</summary>
    public Deliver? Delivery { get; init; }

    public ImmutableArray<Fact> Facts { get; init; } = [];

    /// <summary>What it stored.</summary>
    public ImmutableArray<Row> Rows { get; init; } = [];

    /// <summary>The rare paths that it took.</summary>
    public ImmutableArray<string> Reached { get; init; } = [];

    /// <summary>What the protocol threw, if it did.</summary>
    public string? Failure { get; init; }

    public Session? Session => Delivery?.Session;
}

/// <summary>An immutable copy of a replica's real state, in the terms of its kind.</summary>
internal abstract record ReplicaSnapshot;

/// <summary>Replica to observer. Coming from the replica, it keeps its place among that replica's reports.</summary>
internal sealed record Audit(Inspect Asked, int Replica, ReplicaSnapshot State, IKnowledge Claims);

/// <summary>Replica to observer: its state for people, as JSON.</summary>
internal sealed record StateShown(int Replica, string State);

/// <summary>Driver to observer, in a traced run: this step of the script begins, counted from 0.</summary>
internal sealed record StepBegun(int Index);

/// <summary>Fabric to observer, in a traced run: messages arrived, or were lost for this cause.</summary>
internal sealed record Carried(
    Session Session, int To, ImmutableArray<SyncMessage> Messages, TimeSpan SentAt, string? CauseOfLoss);

/// <summary>Observer to driver: the trace has begun or ceased to want replicas' states.</summary>
internal sealed record StatesWanted(bool AreWanted);
