using System.CommandLine;
using ActorReplicas.Cli.Output;
using ActorReplicas.Hocon;

namespace ActorReplicas.Cli.Commands;

internal sealed class ResolveCommand : Command
{
    public ResolveCommand(Terminal terminal)
        : base("resolve", "Print any HOCON file as JSON, with includes and substitutions resolved.")
    {
        var file = new Argument<string>("FILE") { Description = "The file. No scenario rules apply to it." };
        Add(file);
        SetAction(arguments =>
        {
            var document = HoconDocument.Load(arguments.GetRequiredValue(file), LocalInput.Instance);
            foreach (var warning in document.Warnings)
                terminal.Complain($"warning: {warning}");
            terminal.Json(document.Resolve());
        });
    }
}
