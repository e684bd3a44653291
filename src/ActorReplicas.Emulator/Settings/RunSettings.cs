using System.Collections.Immutable;
using ActorReplicas.Stepping;
using Akka.Actor;

namespace ActorReplicas.Emulator.Settings;

/// <summary>What every actor of one run is told when it starts.</summary>
/// <param name="Seed">The seed of all its random streams.</param>
/// <param name="Roster">The replicas' names.</param>
/// <param name="Topology">Their links.</param>
/// <param name="Network">How long messages take.</param>
/// <param name="Faults">The random faults.</param>
internal sealed record RunSettings(long Seed, Roster Roster, Topology Topology, NetworkSettings Network, FaultSettings Faults)
{
    /// <summary>Where earlier runs on the same store left off.</summary>
    public RunRecord Earlier { get; init; } = RunRecord.None;

    /// <summary>False when nothing could ever read a stored row back.</summary>
    public bool IsStoring { get; init; }

    /// <summary>Whether rows stay in memory as they were given, and never become JSON.</summary>
    public bool KeepsValues { get; init; }

    /// <summary>Whether a session's sender is told of its end too.</summary>
    public bool ClosesBothEnds { get; init; }

    public bool IsTraced { get; init; }

    /// <summary>
    /// Set when a test steps the run by hand. Every message then waits at its destination until it is delivered, and this actor
    /// hears of the waiting messages, the conflicts, the violations and the new identities.
    /// </summary>
    public IActorRef? Tester { get; init; }

    public MemberFaults FaultsOf(int replica) => Faults.ByGroup[Roster.GroupOf(replica)];

    /// <summary>The bandwidth between two replicas, or null if it is unlimited.</summary>
    public double? BitsPerSecond(int one, int other) =>
        (Topology.SettingsOf(one, other).BitsPerSecond ?? Network.BitsPerSecond) is < double.PositiveInfinity and var bits
            ? bits
            : null;

    public SeededRandom Random(string purpose, int index = 0) => new(Seed, purpose, index);
}

/// <summary>What a later run needs besides the replicas' and the observer's rows.</summary>
/// <param name="Clock">Virtual time so far, which the replicas' clocks go on from.</param>
/// <param name="Updates">Updates so far, which generated edits and items are numbered on from.</param>
/// <param name="Owners">The replica behind each identity that a restore made.</param>
/// <param name="Retired">The replicas that have left for good.</param>
internal sealed record RunRecord(TimeSpan Clock, int Updates, ImmutableArray<int> Owners, ImmutableArray<int> Retired)
{
    public static RunRecord None { get; } = new(TimeSpan.Zero, 0, [], []);

    /// <summary>See <see cref="SiteNames.Borrowed"/>.</summary>
    public ImmutableArray<(int Replica, int Site)> Borrowed { get; init; } = [];

    /// <summary>Whether there was an earlier run.</summary>
    public bool Exists { get; init; }

    public SiteNames Sites(Roster roster) => new(roster, Owners) { Borrowed = Borrowed };
}
