using System.CommandLine;
using ActorReplicas.Cli.Output;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Cli.Commands;

internal sealed class SchemaCommand : Command
{
    public SchemaCommand(Terminal terminal)
        : base("schema", "Print a JSON Schema of scenarios, for editors and validators.")
    {
        var assemblies = new Option<string[]>("--assembly")
        {
            HelpName = "PATH",
            Description =
                "Load a .NET assembly, so that the schema has its protocols and resolvers. This runs its code. Repeatable.",
        };
        Add(assemblies);
        SetAction(arguments => terminal.Json(ScenarioSchema.Of(UserAssemblies.Load(arguments.GetValue(assemblies) ?? []))));
    }
}
