using System.Globalization;
using ActorReplicas.Emulator.Checks;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Runs;

/// <summary>Folds the runs of one point together as they come, in constant memory.</summary>
internal sealed class PointSummary(ScenarioFile file, int point, Scenario scenario)
{
    private const int MaxViolations = 100;
    private const int MaxNotes = 20;

    private readonly Dictionary<string, Tally> _tallies = [];
    private readonly List<(Violation, string)> _violations = [];
    private readonly OrderedDictionary<string, int> _notes = [];
    private ulong _digest;
    private int _failedRuns;

    public int Runs { get; private set; }

    public void Add(RunResult run)
    {
        Runs++;
        _failedRuns += run.Violations.Count > 0 ? 1 : 0;
        _digest = StableHash.Mix(_digest, run.Digest);
        foreach (var (name, value) in run.Metrics)
            (_tallies.TryGetValue(name, out var tally) ? tally : _tallies[name] = new Tally()).Add(value);
        foreach (var violation in run.Violations.Take(MaxViolations - _violations.Count))
            _violations.Add((violation, file.Command(point, run.Seed)));
        foreach (var note in run.Notes.Where(note => _notes.Count < MaxNotes || _notes.ContainsKey(note)))
            _notes[note] = _notes.GetValueOrDefault(note) + 1;
    }

    public PointResult Finish(ModelVerdict model)
    {
        var metrics = new OrderedDictionary<string, Estimate>(Metric.Common.Concat(scenario.Family.Metrics).Distinct()
            .Where(_tallies.ContainsKey)
            .Select(name => KeyValuePair.Create(name, _tallies[name].Estimate())));
        foreach (var expectation in scenario.Expectations)
        {
            if (expectation.Complaint(metrics.GetValueOrDefault(expectation.Metric)?.Mean) is { } complaint)
                _violations.Add((new Violation(Check.Expect, scenario.Seed, $"{expectation.Position}: {complaint}"), file.Command(point, scenario.Seed, Runs)));
        }

        return new PointResult
        {
            Parameters = file.ParametersAt(point),
            Runs = Runs,
            FailedRuns = _failedRuns,
            Digest = _digest.ToString("x16", CultureInfo.InvariantCulture),
            Metrics = metrics,
            Model = model,
            Violations = _violations,
            Notes = [.. _notes.Select(note => note.Value == Runs ? note.Key : $"In {note.Value} of {Runs} runs: {note.Key}")],
        };
    }
}
