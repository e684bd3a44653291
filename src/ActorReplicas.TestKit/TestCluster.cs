using System.Runtime.CompilerServices;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using Akka.Actor;

namespace ActorReplicas.TestKit;

/// <summary>
/// Real replica actors that move only when a test steps them. Every check is on, and the call during which one fails throws a
/// <see cref="ClusterException"/>, unless the setup lists that check under <c>expect.violations</c>.
/// </summary>
public sealed partial class TestCluster : IDisposable
{
    private const int StepsInFailure = 30;

    private readonly ScenarioFile _file;
    private readonly Emulation _emulation;
    private readonly ClusterTranscript _transcript;
    private readonly ConditionalWeakTable<Flight, InFlightMessage> _messages = [];
    private readonly List<ObservedConflict> _conflicts = [];
    private readonly List<Violation> _violations = [];
    private readonly List<Task> _routines = [];
    private readonly List<IActorRef> _subscribers = [];
    private HeldMessages _held = new([], 0);
    private int _violationsSeen;
    private int _conflictsSeen;
    private bool _isOver;

    internal TestCluster(ScenarioFile file)
    {
        _file = file;
        _transcript = new ClusterTranscript(Scenario.Roster);
        Sites = new SiteNames(Scenario.Roster, []);
        var options = new RunOptions { Trace = _transcript, Store = new MemoryStore(), Tester = new CallbackRef(Hear) };
        _emulation = new Emulation(Scenario, Seed, options);
        _emulation.Await(new BeginRun());
        Begin(new PlayScenario());
    }

    /// <summary>The seed of every random fault and choice.</summary>
    public long Seed => Scenario.Seed;

    /// <summary>Virtual time.</summary>
    public TimeSpan Now => _emulation.Now;

    /// <summary>The messages that wait to be delivered, oldest first.</summary>
    public IReadOnlyList<InFlightMessage> InFlight =>
        [.. _held.Flights.Select(flight => _messages.GetValue(flight, _ => new InFlightMessage(flight, Sites)))];

    /// <summary>The conflicts between versions that the observer has seen, in order.</summary>
    public IReadOnlyList<ObservedConflict> Conflicts => [.. _conflicts];

    /// <summary>The violations so far, expected ones included.</summary>
    public IReadOnlyList<Violation> Violations => [.. _violations];

    /// <summary>The metrics so far, by the names that scenarios use.</summary>
    public IReadOnlyDictionary<string, double> Metrics => Ask(new Measure());

    /// <summary>The seed and the last steps, for people.</summary>
    public string Transcript =>
        $"Seed {Seed}. Last steps:\n{string.Concat(_transcript.Last(StepsInFailure).Select(line => $"  {line}\n"))}"
        + string.Concat(InFlight.Take(StepsInFailure).Select(message => $"  in flight: {message}\n"));

    internal ClusterTranscript Events => _transcript;

    internal Scenario Scenario => _file.First;

    internal SiteNames Sites { get; private set; }

    /// <summary>The replica with this name.</summary>
    public TestReplica this[string name] => new(this, IndexOf(name));

    /// <summary>
    /// From now on tells an actor, such as a test probe, each <see cref="ObservedConflict"/> and <see cref="Violation"/>.
    /// </summary>
    public void Subscribe(IActorRef subscriber) => _subscribers.Add(subscriber);

    /// <summary>Stops the actors.</summary>
    public void Dispose()
    {
        _isOver = true;
        _emulation.Dispose();
    }

    /// <summary>Runs a routine that takes no virtual time.</summary>
    internal T Ask<T>(Routine<T> routine)
    {
        var answer = _emulation.Await(routine);
        Drain();
        return answer;
    }

    /// <summary>Starts a routine, which goes on as the cluster is stepped.</summary>
    private Task<Reply> Begin(IRoutine routine)
    {
        if (_isOver)
            throw new InvalidOperationException("The cluster has finished, or has been disposed.");
        var task = _emulation.Start(routine);
        _routines.Add(task);
        Drain();
        return task;
    }

    private void Hear(object message)
    {
        switch (message)
        {
            case HeldMessages held: _held = held; break;
            case ObservedConflict conflict: _conflicts.Add(conflict); break;
            case Violation violation: _violations.Add(violation); break;
            case SiteNames sites: Sites = sites; break;
        }
    }

    /// <summary>Lets the actors finish with this instant, then passes on what the observer has found.</summary>
    private void Drain()
    {
        _emulation.StepWhile(() => true, Now);
        _routines.RemoveAll(routine => routine.IsCompleted);
        var conflicts = _conflicts[_conflictsSeen..];
        var violations = _violations[_violationsSeen..];
        _conflictsSeen = _conflicts.Count;
        _violationsSeen = _violations.Count;
        foreach (var finding in conflicts.Concat<object>(violations))
            _subscribers.ForEach(subscriber => subscriber.Tell(finding, ActorRefs.NoSender));
        if (violations.FindAll(violation => !Scenario.ExpectedViolations.Contains(violation.Check)) is [_, ..] unexpected)
            throw new ClusterException($"{string.Join('\n', unexpected)}\n{Transcript}", unexpected);
    }

    private ClusterException Failure(string message) => new($"{message}\n{Transcript}", []);

    private int IndexOf(string name) => Scenario.Roster.IndexOf(name)
        ?? throw new ArgumentException(
            $"There is no replica {Words.Quote(name)}. The replicas are {Words.List(Scenario.Roster.Names)}.", nameof(name));
}
