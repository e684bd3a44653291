using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Emulator.Workloads;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Reports;

/// <summary>
/// What is kept of one run, in bounded memory: its first moments, or if it fails, the last ones before its first violation and
/// before those, the ones that concern the violation's item.
/// </summary>
internal sealed class Recording : ITraceSink
{
    public const int MaxLanes = 12;
    public const int MaxMoments = 1000;

    private const int MaxEarlier = 300;
    private const int MomentsAfterViolation = 12;

    // In events. States cost far more than events, and events far more than a run that nobody listens to.
    private const int EventsWithStates = 10_000;
    private const int EventsHeard = 300_000;

    private readonly Violation? _awaited;
    private readonly List<Moment> _first = [];
    private readonly Queue<Moment> _recent = new();
    private readonly Queue<Moment> _earlier = new();
    private readonly HashSet<(int Lane, string? Cause)> _down = [];
    private readonly Dictionary<int, int> _laneOf;
    private readonly Dictionary<int, List<Moment>> _awaitingState = [];
    private string?[] _states;
    private int? _scriptStep;
    private Moment? _last;
    private long _events;
    private long _moments;
    private long _end = long.MaxValue;
    private int? _suspectSession;
    private TimeSpan _now;
    private TimeSpan _deafUntil;
    private bool _isNearViolation;

    /// <param name="order">The run.</param>
    /// <param name="awaited">Its first violation, if that is known beforehand.</param>
    /// <param name="lanes">How many replicas to follow.</param>
    public Recording(RunOrder order, Violation? awaited = null, int lanes = MaxLanes)
    {
        Order = order;
        _awaited = awaited;
        Suspect = awaited?.Item;
        var involved = awaited?.Replicas.Select(Roster.IndexOf).OfType<int>() ?? [];
        Lanes = LaneOrder.Choose(Roster, order.Scenario.Topology, involved, lanes);
        _laneOf = Lanes.Index().ToDictionary(lane => lane.Item, lane => lane.Index);
        _states = new string?[Math.Min(Lanes.Count, MaxLanes)];
    }

    public RunOrder Order { get; }

    public Roster Roster => Order.Scenario.Roster;

    public List<int> Lanes { get; }

    /// <summary>Each lane's state before anything happened, where it is known.</summary>
    public string?[] FirstStates { get; private set; } = [];

    public Spread Spread { get; } = new();

    /// <summary>The first violation.</summary>
    public Moment? Failure { get; private set; }

    /// <summary>That violation's item.</summary>
    public string? Suspect { get; private set; }

    /// <summary>The moments before <see cref="Window"/> that concern <see cref="Suspect"/>.</summary>
    public IEnumerable<Moment> Earlier => Failure is null ? [] : _earlier;

    public IEnumerable<Moment> Window => Failure is null ? _first : _recent;

    public bool LacksStart => Failure is not null && (_moments > MaxMoments || _deafUntil > TimeSpan.Zero);

    public bool LacksEnd => Failure is null ? _moments > MaxMoments : _moments > _end;

    /// <summary>Whether the rest of the run can add nothing.</summary>
    public bool IsFull =>
        LacksEnd && (Failure is not null || _awaited is null) && (Spread.IsWhole(Roster.Count) || _events > EventsHeard);

    public int FollowedUpdates => Spread.MaxUpdates;

    public bool WantsStates => Lanes.Count <= MaxLanes && _moments <= _end && (_events < EventsWithStates || _isNearViolation);

    public bool ListensAt(TimeSpan time) => time >= _deafUntil;

    public void Reach(int update, TimeSpan time)
    {
        if (_deafUntil == TimeSpan.Zero)
            Spread.Reach(update, time);
    }

    public void BeginStep(int index) => _scriptStep = index;

    public void Write(TraceEvent traced)
    {
        if (traced.Time != _now)
            _awaitingState.Clear();
        _now = traced.Time;
        if (traced.Kind == TraceKind.State)
        {
            Remember(traced);
            return;
        }

        Pace();
        if (_moments > _end || !IsShown(traced))
            return;
        if (_last?.TryAdd(traced) != true)
            Begin(new Moment(traced, Suspect) { ScriptStep = _scriptStep });
        _last!.States = _states;
        _last.Down = TrackOutages(traced);
        AwaitState(traced);
    }

    private int LaneOf(int? replica) => replica is { } some ? _laneOf.GetValueOrDefault(some, -1) : -1;

    private bool IsShown(TraceEvent traced) =>
        traced.Replica is null || LaneOf(traced.Replica) >= 0 || traced.Kind == TraceKind.Violation
        || (traced.Session is not null && LaneOf(traced.Peer) >= 0)
        || (traced.Kind is TraceKind.Update or TraceKind.Resolve && Suspect is not null && traced.Item == Suspect);

    /// <summary>Judges from the rate of events so far how near the awaited violation is, and skips ahead if it is far.</summary>
    private void Pace()
    {
        if (++_events == EventsWithStates && !_isNearViolation)
            _states = new string?[_states.Length];
        if (_awaited?.Time is not { } due || _isNearViolation)
            return;

        // A round's events come in one burst, so the rate alone could put the window into the silence after it.
        var near = due - (_now * Math.Min(1, (double)EventsWithStates / _events))
            - ((Order.Scenario.Workload as RoundsWorkload)?.RoundLength ?? TimeSpan.Zero);
        _isNearViolation = _now >= near || _deafUntil > TimeSpan.Zero;
        if (_events < EventsHeard || _isNearViolation)
            return;
        _deafUntil = near;
        _down.Clear();
        while (_recent.TryDequeue(out var oldest))
            Retire(oldest);
    }

    private void Begin(Moment moment)
    {
        if (_last is null)
            FirstStates = _states;
        _last = moment;
        if (++_moments > _end)
            return;
        if (_first.Count < MaxMoments)
            _first.Add(moment);
        _recent.Enqueue(moment);
        if (_recent.Count > MaxMoments)
            Retire(_recent.Dequeue());
        if (moment.Kind == TraceKind.Violation && Failure is null)
        {
            Failure = moment;
            Suspect = moment.Lead.Item;
            _end = Math.Max(_moments + MomentsAfterViolation, Order.Scenario.Workload is null ? MaxMoments : 0);
        }
    }

    private void Retire(Moment moment)
    {
        if (Suspect is not null && moment.Items.Contains(Suspect))
            _suspectSession = moment.Lead.Session;
        else if (_suspectSession is null || moment.Lead.Session != _suspectSession)
            return;
        _earlier.Enqueue(moment);
        if (_earlier.Count > MaxEarlier)
            _earlier.Dequeue();
    }

    /// <summary>
    /// A replica shows its state only after a whole batch of messages. That state belongs to every moment from the batch's first
    /// change on, or the panel would lag behind the sentence beside it.
    /// </summary>
    private void AwaitState(TraceEvent traced)
    {
        var changes = traced.Kind is TraceKind.Update or TraceKind.Learn or TraceKind.Resolve or TraceKind.Absorb
            or TraceKind.Commit or TraceKind.Rollback or TraceKind.Merge;
        if (changes && WantsStates && LaneOf(traced.Replica) is >= 0 and var lane)
            _awaitingState.TryAdd(lane, []);
        foreach (var moments in _awaitingState.Values.Where(some => some.Count < MaxMoments && some.LastOrDefault() != _last))
            moments.Add(_last!);
    }

    private void Remember(TraceEvent traced)
    {
        var lane = LaneOf(traced.Replica);
        _awaitingState.Remove(lane, out var earlier);
        if (lane < 0 || !WantsStates || _states[lane] == traced.State)
            return;
        _states = With(_states);
        foreach (var moment in earlier ?? [])
            moment.States = With(moment.States);
        _last?.States = _states;

        string?[] With(string?[] states) => [.. states[..lane], traced.State, .. states[(lane + 1)..]];
    }

    private int TrackOutages(TraceEvent traced)
    {
        var lane = LaneOf(traced.Replica);
        if (traced.Kind is TraceKind.Down or TraceKind.Away && lane is >= 0 and < MaxLanes)
            _down.Add((lane, traced.Cause));
        else if (traced.Kind == TraceKind.Up)
            _down.Remove((lane, traced.Cause));
        else if (traced.Kind is TraceKind.Round or TraceKind.Settle)
            _down.RemoveWhere(outage => outage.Cause is null || (traced.Kind == TraceKind.Settle && outage.Cause == "offline"));
        return _down.Aggregate(0, (mask, outage) => mask | (1 << outage.Lane));
    }
}
