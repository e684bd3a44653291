using System.CommandLine;
using System.Diagnostics;
using ActorReplicas.Cli.Options;
using ActorReplicas.Cli.Output;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Reports;
using ActorReplicas.Scenarios;
using ActorReplicas.Search;
using ActorReplicas.Search.Stress;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Commands;

internal sealed class StressCommand : ScenarioCommand
{
    private const long DefaultSeeds = 1000;
    private const long MaxSeeds = 1_000_000_000;

    private readonly Option<long?> _seeds =
        CommonOptions.Whole("--seeds", "How many seeds to try. [default: 1000, or with --for no limit]", 1, MaxSeeds);
    private readonly Option<long?> _first = CommonOptions.Seed("The first seed. [default: the scenario's]");
    private readonly Option<TimeSpan?> _for =
        CommonOptions.Duration("--for", "Start no more seeds after this much real time, such as 30s or 10min.");
    private readonly Option<TimeSpan?> _shrinkFor =
        CommonOptions.Duration("--shrink-for", "Stop shrinking a failure after this much real time. [default: 2min]");
    private readonly Option<string> _out = FindingFile.FolderOption();
    private readonly Option<long?> _jobs = CommonOptions.Jobs();
    private readonly WorkersOption _workers = new() { Conflicts = { ["--engine"] = NoPrograms } };
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Option<string?> _report = CommonOptions.Report();
    private readonly Option<string?> _junit = CommonOptions.JUnit("each check");

    public StressCommand(Terminal terminal)
        : base("stress", "Search seeds for a failure under varied faults, and shrink it to a short scenario. "
            + "With no workload or script in the file, it makes scripts up.", terminal)
    {
        Option[] options = [_seeds, _first, _for, _shrinkFor, _out, _jobs, _json, _report, _junit, .. _workers.Options];
        foreach (var option in options)
            Add(option);
    }

    protected override int Execute(ParseResult arguments)
    {
        var file = Load(arguments);
        var folder = FindingFile.Folder(arguments.GetRequiredValue(_out));
        using var report = OutputFile.For("--report", arguments.GetValue(_report), Input.Files.Keys);
        using var junit = OutputFile.For("--junit", arguments.GetValue(_junit), Input.Files.Keys);
        var limit = arguments.GetValue(_for);
        var first = arguments.GetValue(_first) ?? file.First.Seed;
        var count = Math.Min(arguments.GetValue(_seeds) ?? (limit is null ? DefaultSeeds : MaxSeeds), Limits.Seed - first + 1);
        using var workers = _workers.Connect(arguments, Terminal);
        var executor = workers?.Seeds ?? SeedTrial.Locally(arguments.JobsIn(_jobs), Terminal.Cancellation);

        var clock = Stopwatch.StartNew();
        var result = Terminal.WithProgress(file.First.Name, show => new StressTest(file, executor, Terminal.Cancellation)
        {
            Progress = done => show(Math.Max((double)done / count, clock.Elapsed / limit ?? 0)),
            Shrinking = TellOfShrinking(),
            ShrinkLimit = arguments.GetValue(_shrinkFor) ?? TimeSpan.FromMinutes(2),
        }.Run(Seeds()));

        var findings = result.Failures.Select(failure => (Failure: failure, File: FindingFile.Write(
            file, folder, $"seed-{failure.Seed}", failure.Violation, failure.Shrunk,
            $"Found by replicas stress with seed {failure.Seed}, and shrunk to {failure.Size}."))).ToList();
        report?.Finish(StressReport.Of(file, first, result, findings, Terminal.Cancellation));
        junit?.Finish([ResultJUnit.OfStress(file, result, findings.ConvertAll(finding => finding.File))]);
        if (arguments.GetValue(_json))
            Terminal.Json(ToJson(file, result, findings));
        else
            Print(file, result, findings);
        return findings.Count == 0 ? ExitCode.Held : ExitCode.Failed;

        IEnumerable<long> Seeds()
        {
            for (var seed = first; seed < first + count && (seed == first || !(clock.Elapsed > limit)); seed++)
                yield return seed;
        }
    }

    /// <summary>Most failures shrink in a moment, and then there is nothing to tell.</summary>
    private Action<string, int> TellOfShrinking()
    {
        var quiet = new Stopwatch();
        return (check, steps) =>
        {
            quiet.Start();
            if (quiet.Elapsed < TimeSpan.FromSeconds(5))
                return;
            Terminal.Complain(
                $"Shrinking {check}: {(steps == 0 ? "still a workload" : $"{Words.Count(steps, "step")} so far")}.");
            quiet.Restart();
        };
    }

    private static JObject ToJson(
        ScenarioFile file, StressResult result, List<(StressFailure Failure, Finding File)> findings) => new()
        {
            ["format"] = ResultJson.Format,
            ["scenario"] = file.First.Name,
            ["passed"] = findings.Count == 0,
            ["seeds"] = result.Seeds,
            ["repeated-seeds"] = result.Repeated,
            ["reached"] = new JObject(result.Reached.InOrder.Select(path => new JProperty(path.Key, path.Value))),
            ["notes"] = new JArray(result.Notes),
            ["failures"] = new JArray(findings.Select(finding =>
            {
                var json = ResultJson.Of(finding.File);
                (json["seed"], json["failing-seeds"]) = (finding.Failure.Seed, finding.Failure.Seeds);
                return json;
            })),
        };

    private void Print(ScenarioFile file, StressResult result, List<(StressFailure Failure, Finding File)> findings)
    {
        Terminal.Line($"{file.First.Name}: {Words.Count(result.Seeds, "seed")}, {Words.Number(result.Repeated)} of them run "
            + "twice to confirm determinism");
        Terminal.Line();
        Terminal.Table(["fault or rare path reached", "seeds"],
            result.Reached.InOrder.Select(path => new[] { path.Key, Words.Number(path.Value) }));
        Terminal.Line();
        foreach (var (failure, written) in findings)
        {
            Terminal.Line($"{failure.Violation.Check} failed in {Words.Count(failure.Seeds, "seed")}. Seed {failure.Seed}, "
                + $"shrunk, is in {written.Path}:");
            FindingFile.Show(Terminal, written);
        }

        foreach (var note in result.Notes)
            Terminal.Prose($"Note: {note}");
        Terminal.Verdict(findings.Count == 0, findings.Count == 0
            ? $"PASSED: no check failed in {Words.Count(result.Seeds, "seed")}."
            : $"FAILED: {Words.List(findings.Select(finding => finding.Failure.Violation.Check))}.");
    }
}
