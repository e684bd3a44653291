using System.CommandLine;
using ActorReplicas.Cli.Cluster;

namespace ActorReplicas.Cli.Commands.Run;

internal sealed class WorkersFeature : RunFeature
{
    private readonly WorkersOption _workers = new();

    public override IEnumerable<Option> Options => _workers.Options;

    public override void Prepare(ParseResult arguments, RunPlan plan)
    {
        if (_workers.Connect(arguments, plan.Terminal) is { } workers)
            plan.Executor = plan.Own(workers).Runs;
    }
}
