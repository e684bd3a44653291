using System.Globalization;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Protocols;

namespace ActorReplicas.Scenarios;

/// <summary>Folds the runs of one point together as they come, in constant memory.</summary>
internal sealed class PointSummary(ScenarioFile file, int point, Scenario scenario)
{
    private const int MaxViolations = 100;
    private const int MaxNotes = 20;

    private readonly Dictionary<string, Tally> _tallies = [];
    private readonly List<(Violation, string)> _violations = [];
    private readonly OrderedDictionary<string, (Violation, string)> _expected = [];
    private readonly OrderedDictionary<string, int> _notes = [];
    private readonly List<(string Path, string Note)> _unreached = [.. scenario.Kind.NeededPaths];

    // The percentiles that some run left out. A mean of the other runs would be too low.
    private readonly HashSet<string> _beyondTheRun = [];
    private ulong _digest;
    private int _failedRuns;

    public int Runs { get; private set; }

    public void Add(RunResult run)
    {
        Runs++;
        var violations = run.Violations.ToLookup(violation => scenario.ExpectedViolations.Contains(violation.Check));
        _failedRuns += violations[false].Any() ? 1 : 0;
        _unreached.RemoveAll(needed => run.Coverage.ContainsKey(needed.Path));
        _digest = StableHash.Mix(_digest, run.Digest);
        foreach (var (name, value) in run.Metrics)
            (_tallies.TryGetValue(name, out var tally) ? tally : _tallies[name] = new Tally()).Add(value);
        if (run.Metrics[Metric.UnconvergedUpdates] > 0)
        {
            var ofGroups =
                scenario.Roster.Groups.SelectMany(group => Metric.Delays.Select(delay => Metric.OfGroup(group.Name, delay)));
            _beyondTheRun.UnionWith(Metric.Delays.Concat(ofGroups).Where(delay => !run.Metrics.ContainsKey(delay)));
        }

        foreach (var violation in violations[true])
            _expected.TryAdd(violation.Check, (violation, file.Command(point, run.Seed)));
        foreach (var violation in violations[false].Take(MaxViolations - _violations.Count))
            _violations.Add((violation, file.Command(point, run.Seed)));
        foreach (var note in run.Notes.Where(note => _notes.Count < MaxNotes || _notes.ContainsKey(note)))
            _notes[note] = _notes.GetValueOrDefault(note) + 1;
    }

    public PointResult Finish(ModelVerdict model, bool isContinued = false)
    {
        var estimates = _tallies.Where(tally => !_beyondTheRun.Contains(tally.Key))
            .ToDictionary(tally => tally.Key, tally => tally.Value.Estimate());
        if (model.ConflictRate is { } exact && estimates.GetValueOrDefault(Metric.ConflictRate) is { } observed)
            estimates[Metric.ModelError] = new Estimate(observed.Mean - exact, observed.Low - exact, observed.High - exact);
        var metrics = Pick(Metric.Common.Union(scenario.Kind.Metrics), name => name);
        foreach (var expectation in scenario.Expectations)
        {
            if (expectation.Complaint(metrics.GetValueOrDefault(expectation.Metric)?.Mean) is { } complaint)
                Fail($"{expectation.Position}: {complaint}");
        }

        foreach (var check in scenario.ExpectedViolations.Except(_expected.Keys))
            Fail($"Expected a violation of {check}, but that check held.");

        return new PointResult
        {
            Parameters = file.ParametersAt(point),
            Runs = Runs,
            FailedRuns = _failedRuns,
            Digest = _digest.ToString("x16", CultureInfo.InvariantCulture),
            Metrics = metrics,
            Groups = [.. scenario.Roster.Groups.Select(
                group => (group, Pick(Metric.ByGroup, name => Metric.OfGroup(group.Name, name))))],
            Model = model,
            Violations = _violations,
            ExpectedViolations = [.. _expected.Values],
            Notes =
            [
                .. scenario.Notes,
                .. _notes.Select(note => note.Value == Runs ? note.Key : $"In {note.Value} of {Runs} runs: {note.Key}"),
                .. _unreached.Select(needed => needed.Note),
                .. Caveats.Of(scenario, metrics, isContinued),
                .. Caveats.OfDelays([.. Metric.Delays.Where(_beyondTheRun.Contains)], scenario),
            ],
        };

        OrderedDictionary<string, Estimate> Pick(IEnumerable<string> names, Func<string, string> keyOf) => new(
            names.Where(name => estimates.ContainsKey(keyOf(name)))
                .Select(name => KeyValuePair.Create(name, estimates[keyOf(name)])));
    }

    private void Fail(string message) =>
        _violations.Add((new Violation(Check.Expect, scenario.Seed, message), file.Command(point, scenario.Seed, Runs)));
}
