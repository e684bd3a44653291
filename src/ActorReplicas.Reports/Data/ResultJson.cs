using ActorReplicas.Emulator;
using ActorReplicas.Scenarios;
using ActorReplicas.Search;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Reports;

/// <summary>The result of <c>run --json</c>. Scripts depend on these names.</summary>
internal static class ResultJson
{
    public const int Format = 1;

    public static JObject Of(ScenarioResult result)
    {
        var json = new JObject
        {
            ["format"] = Format,
            ["scenario"] = result.Name,
            ["passed"] = result.Passed,
            ["points"] = new JArray(result.Points.Select(Of)),
        };
        if (result.Decision is { } decision)
            json["chosen"] = decision.Chosen is { } chosen ? new JObject { ["parameters"] = chosen.Parameters } : null;
        return json;
    }

    public static JObject Of(Violation violation, string replay) => new()
    {
        ["check"] = violation.Check,
        ["seed"] = violation.Seed,
        ["message"] = violation.Message,
        ["time"] = violation.Time?.TotalSeconds,
        ["replicas"] = new JArray(violation.Replicas),
        ["item"] = violation.Item,
        ["replay"] = replay,
    };

    public static JObject Of(Finding finding)
    {
        var json = Of(finding.Violation, finding.Replay);
        json["file"] = finding.Path;
        json["steps"] = finding.Steps;
        return json;
    }

    private static JObject Of(PointResult point) => new()
    {
        ["parameters"] = point.Parameters,
        ["runs"] = point.Runs,
        ["failed-runs"] = point.FailedRuns,
        ["digest"] = point.Digest,
        ["metrics"] = Of(point.Metrics),
        ["groups"] = new JObject(point.Groups.Select(entry => new JProperty(entry.Group.Name, Of(entry.Metrics)))),
        ["model"] = point.Model.ConflictRate is { } rate ? new JObject { [Metric.ConflictRate] = rate } : null,
        ["model-agrees"] = point.AgreesWithModel,
        ["model-note"] = point.Model.Note,
        ["violations"] = new JArray(point.Violations.Select(found => Of(found.Violation, found.Replay))),
        ["expected-violations"] = new JArray(point.ExpectedViolations.Select(found => Of(found.Violation, found.Replay))),
        ["notes"] = new JArray(point.Notes),
    };

    private static JObject Of(OrderedDictionary<string, Estimate> metrics) =>
        new(metrics.Select(metric => new JProperty(metric.Key, new JObject
        {
            ["mean"] = Number(metric.Value.Mean),
            ["low"] = Number(metric.Value.Low),
            ["high"] = Number(metric.Value.High),
        })));

    private static JToken Number(double? value) =>
        value is { } number && double.IsInteger(number) && Math.Abs(number) < 1e15 ? (long)number : (JToken)value;
}
