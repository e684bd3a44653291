using System.Net;
using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;

namespace ActorReplicas.Workers;

/// <summary>Why a worker must join again, whom it should ask, and every worker that it has heard of.</summary>
internal sealed record Rejoining(string Reason, IReadOnlyList<IPEndPoint> Seeds, IReadOnlyList<IPEndPoint> Known);

/// <summary>
/// Heals what Akka leaves broken. A worker that was voted out joins again, and when two clusters meet, as after a restart of the
/// worker that the others joined, the smaller joins the larger.
/// </summary>
internal sealed class MembershipActor(
    Node node, WorkerSettings settings, IReadOnlyList<IPEndPoint> known, Action<Rejoining> rejoin) : UntypedActor, IWithTimers
{
    public const string Name = "membership";

    private const string Tick = "tick";
    private const int MostAskedAtOnce = 8;
    private const int TicksBeforeWarning = 10;

    private readonly List<IPEndPoint> _known = [.. known];
    private readonly HashSet<IPEndPoint> _missed = [];
    private List<IPEndPoint> _members = [];
    private long _ticks;

    public ITimerScheduler Timers { get; set; } = null!;

    private IPEndPoint Here => Node.EndpointOf(node.System.Provider.DefaultAddress)!;

    /// <summary>The members that can be given work. Empty until this worker has joined.</summary>
    public static List<IPEndPoint> Reachable(ActorSystem system)
    {
        var cluster = Cluster.Get(system);
        var state = cluster.State;
        return cluster.IsTerminated ? [] : [.. state.Members.Except(state.Unreachable)
            .Where(member => member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up)
            .Select(member => Node.EndpointOf(member.Address)).OfType<IPEndPoint>()];
    }

    /// <summary>Of two clusters with no member in common, exactly one yields to the other.</summary>
    public static bool Yields(IReadOnlyCollection<string> ours, IReadOnlyCollection<string> theirs) => ours.Count == theirs.Count
        ? string.CompareOrdinal(ours.Min(StringComparer.Ordinal), theirs.Min(StringComparer.Ordinal)) > 0
        : ours.Count < theirs.Count;

    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(Tick, Tick, Cluster.Get(node.System).Settings.GossipInterval);
        node.System.EventStream.Subscribe(Self, typeof(ThisActorSystemQuarantinedEvent));
    }

    protected override void OnReceive(object message)
    {
        if (message is ThisActorSystemQuarantinedEvent || (message is Tick && IsVotedOut()))
            Rejoin("the cluster went on without this worker", _known);
        else if (message is Tick)
            LookAround();
        else if (message is Meet { Members.Length: > 0 } meet && Node.EndpointOf(Sender.Path.Address) is { } other)
            Answer(meet, other);
    }

    private bool IsVotedOut() => Cluster.Get(node.System) is { IsTerminated: true } or { SelfMember.Status: MemberStatus.Down };

    private void LookAround()
    {
        _ticks++;
        var members = Reachable(node.System);
        foreach (var gone in _members.Except(members).Where(_missed.Add))
            settings.Log($"warning: the worker at {gone} does not answer. It will be taken back when it does.");
        foreach (var silent in (_ticks == TicksBeforeWarning ? settings.Join : []).Except(members).Where(_missed.Add))
            settings.Log($"warning: no worker has answered at {silent}. Check that it runs, and its certificate.");
        foreach (var back in members.Where(_missed.Remove))
            settings.Log($"The worker at {back} is in the cluster.");

        // The longest gone are forgotten first, and never those that the user named.
        _members = members;
        List<IPEndPoint> latestFirst = [.. settings.Join.Union(members).Union(_known).Take(2 * Endpoints.MostWorkers)];
        _known.Clear();
        _known.AddRange(latestFirst.Where(worker => Endpoints.IsAllowed(worker.Address, settings.Tls is not null)));
        _missed.IntersectWith(_known);

        var groups = _known.Except(members).Chunk(MostAskedAtOnce).ToList();
        foreach (var absent in members.Count > 0 && groups.Count > 0 ? groups[(int)(_ticks % groups.Count)] : [])
            node.ActorAt(absent, Name).Tell(new Meet(Names(members), IsAnswer: false));
    }

    private void Answer(Meet meet, IPEndPoint other)
    {
        var ours = Names(Reachable(node.System));
        if (ours.Length == 0 || ours.Intersect(meet.Members).Any()
            || !Endpoints.IsAllowed(other.Address, settings.Tls is not null))
            return;
        if (Yields(ours, meet.Members))
            Rejoin($"the worker at {other} is in another cluster", [other]);
        else if (!meet.IsAnswer)
            Sender.Tell(new Meet(ours, IsAnswer: true));
    }

    private void Rejoin(string reason, IReadOnlyList<IPEndPoint> seeds)
    {
        rejoin(new(reason, [.. seeds], [.. _known.Union(seeds).Where(worker => !worker.Equals(Here))]));
        Become(_ => { });
    }

    private static string[] Names(List<IPEndPoint> members) => [.. members.Select(member => $"{member}")];
}
