using System.CommandLine;
using ActorReplicas.Cli.Commands.Run;
using ActorReplicas.Cli.Output;

namespace ActorReplicas.Cli.Commands;

internal static class Backends
{
    public static IEnumerable<RunFeature> Features() => [new WorkersFeature(), new StoreFeature()];

    public static IEnumerable<Command> Commands(Terminal terminal) => [new InspectCommand(terminal), new WorkerCommand(terminal)];
}
