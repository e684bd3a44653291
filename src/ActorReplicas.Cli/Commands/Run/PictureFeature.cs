using System.CommandLine;
using ActorReplicas.Cli.Options;
using ActorReplicas.Hocon;
using ActorReplicas.Reports;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Cli.Commands.Run;

/// <summary><c>--report</c> and <c>--story</c>, which both show one of the runs.</summary>
internal sealed class PictureFeature : RunFeature
{
    private readonly Option<string?> _report = CommonOptions.Report();
    private readonly Option<bool> _story =
        new("--story") { Description = "Tell the run step by step: who sent what, what conflicted, who resolved it." };

    public override IEnumerable<Option> Options => [_report, _story];

    public override void Prepare(ParseResult arguments, RunPlan plan)
    {
        if (arguments.GetValue(_story))
        {
            if (plan.PrintsJson)
                throw new UsageException(
                    "--story and --json both print to standard output. Keep one, or use --trace for the events as JSON.");
            var record = Recorder(arguments, plan, int.MaxValue);
            plan.Completions.Add(result =>
            {
                var recording = record(result);
                var lines = Compare(plan, result, recording) is { } comparison
                    ? Story.Lines(comparison, recording.Order.Seed, plan.Terminal.Width)
                    : Story.Lines(recording, RunReport.Name(plan.File, result, recording.Order), plan.Terminal.Width);
                foreach (var line in lines)
                    plan.Terminal.Line(line);
            });
        }

        if (arguments.GetValue(_report) is { } path)
        {
            var record = Recorder(arguments, plan, Recording.MaxLanes);
            plan.Output(arguments, _report, (result, writer) =>
            {
                var recording = record(result);
                RunReport.Of(plan.File, result, recording, Compare(plan, result, recording)).Write(writer, path);
            });
        }
    }

    private static Comparison? Compare(RunPlan plan, ScenarioResult result, Recording recording) =>
        Comparison.Of(plan.File, result, recording.Order, plan.Terminal.Cancellation);

    private static Func<ScenarioResult, Recording> Recorder(ParseResult arguments, RunPlan plan, int lanes)
    {
        // A run on a store starts from what the store holds, so it cannot be run again and has to be recorded as it goes.
        Recording? live = null;
        if (arguments.GetValue<string?>("--store") is not null)
            plan.Tracers.Add(order => live = new Recording(order, lanes: lanes));
        return result =>
        {
            var (order, violation) = Rerun.Choose(plan.File, result);
            return live ?? Rerun.Fill(new Recording(order, violation, lanes), plan.Terminal.Cancellation);
        };
    }
}
