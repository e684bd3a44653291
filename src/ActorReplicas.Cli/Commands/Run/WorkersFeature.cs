using System.CommandLine;
using ActorReplicas.Cli.Options;

namespace ActorReplicas.Cli.Commands.Run;

internal sealed class WorkersFeature : RunFeature
{
    private const string NoEvents = "workers send back results and not events";

    private readonly WorkersOption _workers = new()
    {
        Conflicts =
        {
            ["--store"] = "a store is written by the process that does the run",
            ["--engine"] = ScenarioCommand.NoPrograms,
            ["--trace"] = NoEvents,
            ["--report"] = NoEvents,
            ["--story"] = NoEvents,
        },
    };

    public override IEnumerable<Option> Options => _workers.Options;

    public override void Prepare(ParseResult arguments, RunPlan plan)
    {
        if (_workers.Connect(arguments, plan.Terminal) is { } workers)
            plan.Executor = plan.Own(workers).Runs;
    }
}
