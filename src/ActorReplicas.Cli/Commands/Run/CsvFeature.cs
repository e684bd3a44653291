using System.CommandLine;
using ActorReplicas.Cli.Options;
using ActorReplicas.Reports;

namespace ActorReplicas.Cli.Commands.Run;

internal sealed class CsvFeature : RunFeature
{
    private readonly Option<string?> _csv = CommonOptions.Path("--csv", "Write the result as CSV, a row for each point.");

    public override IEnumerable<Option> Options => [_csv];

    public override void Prepare(ParseResult arguments, RunPlan plan) => plan.Output(arguments, _csv, ResultCsv.Write);
}
