using System.Runtime.CompilerServices;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Checks;
using ActorReplicas.Emulator.Checks.Items;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Network;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Storage;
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
    private readonly Fabric _fabric;
    private readonly Observer _observer;
    private readonly ConditionalWeakTable<Flight, InFlightMessage> _messages = [];
    private readonly List<Task> _routines = [];
    private readonly List<IActorRef> _subscribers = [];
    private int _violationsSeen;
    private int _conflictsSeen;
    private bool _isOver;

    internal TestCluster(ScenarioFile file)
    {
        _file = file;
        _transcript = new ClusterTranscript(Scenario.Roster);
        _emulation = new Emulation(
            Scenario, Seed, new RunOptions { Trace = _transcript, Store = new MemoryStore(), HoldsEveryMessage = true });

        // Everything runs on the test's thread, so between steps it is safe to read these two directly.
        (_fabric, _observer) = _emulation.Await(async stage =>
        {
            await Play.Begin(stage);
            return (await stage.AskFabric(fabric => fabric), await stage.AskObserver(observer => observer));
        });
        Begin(Play.Perform);
    }

    /// <summary>The seed of every random fault and choice.</summary>
    public long Seed => Scenario.Seed;

    /// <summary>Virtual time.</summary>
    public TimeSpan Now => _emulation.Context.Now;

    /// <summary>The messages that wait to be delivered, oldest first.</summary>
    public IReadOnlyList<InFlightMessage> InFlight =>
        [.. _fabric.Held.Select(flight => _messages.GetValue(flight, _ => new InFlightMessage(flight, _emulation.Context)))];

    /// <summary>The conflicts between versions that the observer has seen, in order.</summary>
    public IReadOnlyList<ObservedConflict> Conflicts => [.. ConflictLog];

    /// <summary>The violations so far, expected ones included.</summary>
    public IReadOnlyList<Violation> Violations => [.. _observer.Violations];

    /// <summary>The metrics so far, by the names that scenarios use.</summary>
    public IReadOnlyDictionary<string, double> Metrics => Ask(Audit.Measure);

    /// <summary>The seed and the last steps, for people.</summary>
    public string Transcript =>
        $"Seed {Seed}. Last steps:\n{string.Concat(_transcript.Last(StepsInFailure).Select(line => $"  {line}\n"))}"
        + string.Concat(InFlight.Take(StepsInFailure).Select(message => $"  in flight: {message}\n"));

    internal ClusterTranscript Events => _transcript;

    internal Scenario Scenario => _file.First;

    private List<ObservedConflict> ConflictLog => (_observer.Judge as ItemJudge)?.ConflictLog ?? [];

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
    internal T Ask<T>(Func<Stage, Task<T>> routine)
    {
        var answer = _emulation.Await(routine);
        Drain();
        return answer;
    }

    /// <summary>Starts a routine, which goes on as the cluster is stepped.</summary>
    private Task<bool> Begin(Func<Stage, Task> routine)
    {
        if (_isOver)
            throw new InvalidOperationException("The cluster has finished, or has been disposed.");
        var task = _emulation.Start(async stage =>
        {
            await routine(stage);
            return true;
        });
        _routines.Add(task);
        Drain();
        return task;
    }

    /// <summary>Lets the actors finish with this instant, then passes on what the observer has found.</summary>
    private void Drain()
    {
        _emulation.StepWhile(() => true, Now);
        _routines.RemoveAll(routine => routine.IsCompleted);
        var (conflicts, violations) = (ConflictLog[_conflictsSeen..], _observer.Violations[_violationsSeen..]);
        (_conflictsSeen, _violationsSeen) = (ConflictLog.Count, _observer.Violations.Count);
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
