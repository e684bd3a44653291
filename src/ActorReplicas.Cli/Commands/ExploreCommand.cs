using System.CommandLine;
using ActorReplicas.Cli.Options;
using ActorReplicas.Cli.Output;
using ActorReplicas.Hocon;
using ActorReplicas.Reports;
using ActorReplicas.Search;
using ActorReplicas.Search.Explore;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Commands;

internal sealed class ExploreCommand : ScenarioCommand
{
    private readonly Option<long?> _states = CommonOptions.Whole(
        "--max-states", $"Stop, incomplete, after this many states. [default: {SearchBounds.DefaultStates}]", 1,
        SearchBounds.MostStates);

    private readonly Option<long?> _losses = CommonOptions.Whole(
        "--max-losses", "Lose at most this many messages in a schedule. With 0, the script's expect steps apply too. "
            + "[default: any number]", 0, int.MaxValue);

    private readonly Option<string> _out = FindingFile.FolderOption();
    private readonly Option<long?> _jobs = CommonOptions.Jobs();
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Option<string?> _junit = CommonOptions.JUnit("each check");

    public ExploreCommand(Terminal terminal)
        : base("explore", "Try every delivery order and loss of a small script, and give the shortest schedule that fails.",
            terminal)
    {
        foreach (var option in new Option[] { _states, _losses, _out, _jobs, _json, _junit })
            Add(option);
    }

    protected override int Execute(ParseResult arguments)
    {
        var file = Load(arguments);
        var folder = FindingFile.Folder(arguments.GetRequiredValue(_out));
        using var junit = OutputFile.For("--junit", arguments.GetValue(_junit), Input.Files.Keys);
        var bounds =
            new SearchBounds((int)(arguments.GetValue(_states) ?? SearchBounds.DefaultStates), (int?)arguments.GetValue(_losses));
        var jobs = arguments.JobsIn(_jobs);
        var result = Terminal.WithProgress($"Exploring up to {Words.Count(bounds.MaxStates, "state")}", show =>
            new Explorer(file, bounds, jobs, Terminal.Cancellation)
            {
                Progress = states => show((double)states / bounds.MaxStates),
            }.Run());

        var finding = result.Failure is var (violation, scenario)
            ? FindingFile.Write(file, folder, "explored", violation, scenario,
                "Found by replicas explore. No schedule of this script fails in fewer moves.")
            : null;
        junit?.Finish([ResultJUnit.OfExploration(file, result, finding)]);
        if (arguments.GetValue(_json))
            Terminal.Json(ToJson(file.First.Name, result, finding));
        else
            Print(file.First.Name, result, finding);
        return finding is null ? ExitCode.Held : ExitCode.Failed;
    }

    private static JObject ToJson(string name, SearchResult result, Finding? finding) => new()
    {
        ["format"] = ResultJson.Format,
        ["scenario"] = name,
        ["passed"] = finding is null,
        ["complete"] = result.IsComplete,
        ["states"] = result.States,
        ["transitions"] = result.Transitions,
        ["notes"] = new JArray(result.Notes),
        ["failures"] = finding is null ? [] : new JArray(ResultJson.Of(finding)),
    };

    private void Print(string name, SearchResult result, Finding? finding)
    {
        Terminal.Line($"{name}: {Words.Count(result.States, "state")} visited by {Words.Count(result.Transitions, "move")}");
        if (finding is not null)
        {
            Terminal.Line($"The shortest failing schedule is in {finding.Path}:");
            FindingFile.Show(Terminal, finding);
        }

        foreach (var note in result.Notes)
            Terminal.Prose($"Note: {note}");
        Terminal.Verdict(finding is null, result switch
        {
            { Failure: var (violation, _) } => $"FAILED: {violation.Check}. The search stopped there.",
            { IsComplete: true } => "PASSED: the search was complete, and no schedule fails.",
            _ => "INCOMPLETE: no schedule failed so far, but the search stopped at its bound. Raise --max-states, set "
                + "--max-losses or shorten the script.",
        });
    }
}
