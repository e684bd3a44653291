using System.CommandLine;
using ActorReplicas.Cli.Options;
using ActorReplicas.Reports;

namespace ActorReplicas.Cli.Commands.Run;

internal sealed class JUnitFeature : RunFeature
{
    private readonly Option<string?> _junit = CommonOptions.JUnit("each check, or for each point of a sweep");

    public override IEnumerable<Option> Options => [_junit];

    public override void Prepare(ParseResult arguments, RunPlan plan) =>
        plan.Output(arguments, _junit, (result, writer) => JUnitSuite.Write(writer, ResultJUnit.OfRun(plan.File, result)));
}
