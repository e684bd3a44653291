using ActorReplicas.Emulator;
using ActorReplicas.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.TestKit;

/// <summary>What a stress test or an exploration found.</summary>
public sealed class SearchOutcome
{
    internal SearchOutcome(long tried, bool isComplete, IEnumerable<(Violation Violation, JObject Scenario)> failures)
    {
        Tried = tried;
        IsComplete = isComplete;
        Failures =
            [.. failures.Select(failure => new Counterexample(failure.Violation, ScenarioJson.Write(failure.Scenario, ".", [])))];
    }

    /// <summary>The seeds run, or the states visited.</summary>
    public long Tried { get; }

    /// <summary>Whether every schedule was tried. Never true of a stress test.</summary>
    public bool IsComplete { get; }

    /// <summary>One for each check that failed.</summary>
    public IReadOnlyList<Counterexample> Failures { get; }

    /// <summary>Throws a <see cref="ClusterException"/> that shows the failing scenarios, if there are any.</summary>
    public void ThrowIfFailed()
    {
        if (Failures.Count > 0)
            throw new ClusterException(string.Join('\n', Failures), [.. Failures.Select(failure => failure.Violation)]);
    }
}

/// <summary>A violation, and a short scenario that brings it about.</summary>
public sealed class Counterexample
{
    internal Counterexample(Violation violation, string scenario)
    {
        Violation = violation;
        Scenario = scenario;
    }

    /// <summary>What fails.</summary>
    public Violation Violation { get; }

    /// <summary>The scenario, as HOCON for <see cref="ClusterSetup.With(string)"/> or a file.</summary>
    public string Scenario { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Violation}\n{Scenario}";
}
