using System.CommandLine;
using ActorReplicas.Cli.Output;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Cli.Commands;

internal sealed class ExamplesCommand : Command
{
    public ExamplesCommand(Terminal terminal)
        : base("examples", "List the built-in scenarios.")
    {
        SetAction(_ =>
        {
            terminal.Table(
                ["name", "group", "what it shows"],
                Examples.Paths.Select(path =>
                    new[] { Examples.NameOf(path), path.Split('/') is [_, var group, _, ..] ? group : "basics", Summary(path) }),
                textColumns: 3);
            terminal.Line();
            terminal.Line("replicas new NAME writes one out to edit and run.");
        });
    }

    private static string Summary(string path)
    {
        var description = (Examples.Settings(path)["description"] as HoconScalar)?.Text.Trim() ?? "";
        return description.Split('\n')[0].Split(". ")[0].TrimEnd('.');
    }
}
