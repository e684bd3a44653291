using System.CommandLine;
using ActorReplicas.Cli.Commands.Run;
using ActorReplicas.Cli.Output;

namespace ActorReplicas.Cli.Commands;

internal static class Pictures
{
    public static IEnumerable<RunFeature> Features() => [new PictureFeature()];

    public static IEnumerable<Command> Commands(Terminal terminal) => [new ReproduceCommand(terminal)];
}
