using System.CommandLine;
using ActorReplicas.Cli.Output;
using ActorReplicas.Reports;

namespace ActorReplicas.Cli.Commands;

internal sealed class CheckCommand(Terminal terminal)
    : ScenarioCommand("check", "Validate a scenario, and every point of its sweep, without running it.", terminal)
{
    protected override int Execute(ParseResult arguments)
    {
        var file = Load(arguments);
        Terminal.Line(ResultWords.Heading(file));
        var groups = file.First.Topology.Groups(Enumerable.Range(0, file.First.Roster.Count)).Length;
        if (groups > 1)
            Terminal.Line($"Note: The topology is disconnected: each of its {groups} groups will be judged by itself.");
        foreach (var note in file.First.Notes)
            Terminal.Prose($"Note: {note}");
        Terminal.Verdict(true, $"{file.Path} is valid.");
        return ExitCode.Held;
    }
}
