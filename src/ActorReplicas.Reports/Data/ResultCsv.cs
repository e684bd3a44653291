using System.Globalization;
using ActorReplicas.Emulator;
using ActorReplicas.Scenarios;
using CsvHelper;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Reports;

/// <summary>One row for each point, with three columns for each metric.</summary>
internal static class ResultCsv
{
    public static void Write(ScenarioResult result, TextWriter writer)
    {
        using var csv = new CsvWriter(writer, CultureInfo.InvariantCulture, leaveOpen: true);
        var metrics = result.Points.SelectMany(point => MetricsOf(point).Keys).Distinct().ToList();

        // A swept key can share its name with a metric, as replicas does.
        string[] fixedColumns = ["scenario", "runs", "passed", "digest", "model-conflict-rate"];
        var parameters = result.Points[0].Parameters.Properties()
            .Select(parameter => metrics.Contains(parameter.Name) || fixedColumns.Contains(parameter.Name)
                ? $"sweep.{parameter.Name}"
                : parameter.Name);
        WriteRow(csv, [fixedColumns[0], .. parameters.Select(AsText), .. fixedColumns[1..],
            .. metrics.SelectMany(name => new[] { name, $"{name}-low", $"{name}-high" }).Select(AsText)]);
        foreach (var point in result.Points)
        {
            var estimates = metrics.Select(MetricsOf(point).GetValueOrDefault)
                .SelectMany(estimate => new[] { estimate?.Mean, estimate?.Low, estimate?.High });
            WriteRow(csv, [
                AsText(result.Name), .. point.Parameters.PropertyValues().Select(Cell), Number(point.Runs),
                point.Violations.Count == 0 ? "true" : "false",
                point.Digest, Number(point.Model.ConflictRate), .. estimates.Select(Number)]);
        }
    }

    private static OrderedDictionary<string, Estimate> MetricsOf(PointResult point) => new(point.Metrics.Concat(
        from entry in point.Groups
        from metric in entry.Metrics
        select KeyValuePair.Create(Metric.OfGroup(entry.Group.Name, metric.Key), metric.Value)));

    private static void WriteRow(CsvWriter csv, IEnumerable<string> cells)
    {
        foreach (var cell in cells)
            csv.WriteField(cell);
        csv.NextRecord();
    }

    private static string Cell(JToken value) =>
        value.Type == JTokenType.String ? AsText((string)value!) : HoconWriter.Inline(value);

    private static string Number(double? value) => value?.ToString("R", CultureInfo.InvariantCulture) ?? "";

    /// <summary>A spreadsheet would take such text for a formula.</summary>
    private static string AsText(string text) =>
        text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? "'" + text : text;
}
