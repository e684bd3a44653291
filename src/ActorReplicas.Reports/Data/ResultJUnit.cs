using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using ActorReplicas.Search;
using ActorReplicas.Search.Explore;
using ActorReplicas.Search.Stress;

namespace ActorReplicas.Reports;

/// <summary>Divides a command's result into test cases. Their names are the same whether they pass or fail.</summary>
internal static class ResultJUnit
{
    private const int ViolationsShown = 10;

    /// <summary>A case for each point of a sweep, or without a sweep for each check.</summary>
    public static JUnitSuite OfRun(ScenarioFile file, ScenarioResult result)
    {
        var suite = new JUnitSuite(result.Name);
        if (result.Decision is { Chosen: null } unmet)
            suite.Fail("choose", "choose", DecisionWords.Sentence(unmet));
        else if (result.Decision is { } decision)
            suite.Pass("choose", DecisionWords.Sentence(decision));

        if (result.Points is not [{ Parameters.Count: 0 } only])
        {
            foreach (var point in result.Points)
                Add(suite, ResultWords.Label(point), point.Violations, point.ExpectedViolations, point.Notes);
            return suite;
        }

        var failed = only.Violations.ToLookup(found => found.Violation.Check);
        foreach (var check in ChecksOf(file.First, failed.Select(group => group.Key).Prepend(Check.Expect)))
        {
            var expected = only.ExpectedViolations.Where(found => found.Violation.Check == check);
            Add(suite, check, [.. failed[check]], expected, only.Notes);
        }

        return suite;
    }

    public static JUnitSuite OfStress(ScenarioFile file, StressResult result, IReadOnlyList<Finding> findings)
    {
        var suite = new JUnitSuite($"{file.First.Name} (stress)");
        var seeds = Words.Count(result.Seeds, "seed");
        foreach (var check in ChecksOf(file.First, findings.Select(finding => finding.Violation.Check)))
        {
            if (findings.FirstOrDefault(finding => finding.Violation.Check == check) is { } finding)
                Fail(suite, finding, result.Notes);
            else
                suite.Pass(check, [$"It was not the first check to fail in any of {seeds}.", .. result.Notes]);
        }

        return suite;
    }

    /// <summary>A check passes only if the search was complete.</summary>
    public static JUnitSuite OfExploration(ScenarioFile file, SearchResult result, Finding? finding)
    {
        var suite = new JUnitSuite($"{file.First.Name} (explore)");
        var states = Words.Count(result.States, "state");
        foreach (var check in ChecksOf(file.First, finding is null ? [] : [finding.Violation.Check]))
        {
            if (finding?.Violation.Check == check)
                Fail(suite, finding, result.Notes);
            else if (finding is not null)
                suite.Skip(check, $"The search stopped where {finding.Violation.Check} failed.");
            else if (!result.IsComplete)
                suite.Skip(check, $"It held so far, but the search stopped at its bound of {states}.");
            else
                suite.Pass(check, [$"It held in all {states}.", .. result.Notes]);
        }

        return suite;
    }

    private static IEnumerable<string> ChecksOf(Scenario scenario, IEnumerable<string> others) =>
        scenario.Kind.AppliedChecks.Union(others);

    private static void Add(
        JUnitSuite suite, string test, IReadOnlyList<(Violation Violation, string Replay)> violations,
        IEnumerable<(Violation Violation, string Replay)> expected, IEnumerable<string> notes)
    {
        var output = expected.Select(found => $"As expected, {found.Violation}").Concat(notes);
        if (violations.Count == 0)
        {
            suite.Pass(test, output);
            return;
        }

        var details = violations.Take(ViolationsShown).Select(found => $"{found.Violation}\nreplay: {found.Replay}");
        if (violations.Count > ViolationsShown)
            details = details.Append("... and more, which --json lists.");
        suite.Fail(test, violations[0].Violation.Check, string.Join("\n\n", details), output);
    }

    // A CI job's files are often gone when someone reads its results, so the failing scenario goes along in full.
    private static void Fail(JUnitSuite suite, Finding finding, IEnumerable<string> notes) => suite.Fail(
        finding.Violation.Check, finding.Violation.Check,
        $"{finding.Violation}\nreplay: {finding.Replay}\n\n{finding.Text}", notes);
}
