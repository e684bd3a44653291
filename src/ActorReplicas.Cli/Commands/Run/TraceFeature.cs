using System.CommandLine;
using ActorReplicas.Cli.Options;
using ActorReplicas.Reports;

namespace ActorReplicas.Cli.Commands.Run;

internal sealed class TraceFeature : RunFeature
{
    private readonly Option<string?> _trace =
        CommonOptions.Path("--trace", "Write every event as JSON Lines. Runs then go one at a time.");

    public override IEnumerable<Option> Options => [_trace];

    public override void Prepare(ParseResult arguments, RunPlan plan)
    {
        if (plan.Output(arguments, _trace) is { } file)
            plan.Tracers.Add(run => new TraceFile(file.Writer, run));
    }
}
