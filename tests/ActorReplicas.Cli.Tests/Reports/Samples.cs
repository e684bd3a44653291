using System.Text.RegularExpressions;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Tests.Reports;

internal static class Samples
{
    public const string Conflict = """
        replicas = [a, b]
        script = [
          { do = put, replica = a, key = x, value = 1 }
          { do = put, replica = b, key = x, value = 2 }
          { do = sync, between = [a, b] }
        ]
        """;

    public const string LostData = """
        replicas = [a, b, c]
        flaws = [early-knowledge]
        script = [
          { do = put, replica = a, key = x, value = 1 }
          { do = put, replica = c, key = y, value = 2 }
          { do = pull, replica = b, from = c }
          { do = pull, replica = b, from = a, lose = [x] }
        ]
        """;

    public const string Sweep = """
        conflicts.identical = resolve
        runs = 2
        workload { kind = events, events = 500 }
        sweep { replicas = [2, 6], workload.ratio = [0.1, 1, 10] }
        """;

    public const string Hostile = "</script></title></text><img src=x onerror=alert(1)>&amp;\"'^{<!--";

    /// <summary>The text in every place that a user can put one, with characters that XML forbids.</summary>
    public static string Spoiled(string text) => $$"""
        name = {{Quoted(text)}}
        description = {{Quoted(text + "\u0001\uffff\e[2J")}}
        replicas = [{{Quoted(text)}}, b]
        script = [
          { do = put, replica = {{Quoted(text)}}, key = {{Quoted(text)}}, value = {{Quoted(text + "\uffff")}} }
          { do = settle }
          { do = expect, replica = b, key = {{Quoted(text)}}, value = 0 }
        ]
        sweep.vars { line = [{{Quoted(text + "\u0001")}}], category = [{{Quoted("\uffff" + text)}}, other] }
        """;

    public static string Report(this Replicas replicas, string scenario, params string[] options)
    {
        var outcome = replicas.Run(scenario, ["--report", replicas.PathOf("report.html"), .. options]);
        Assert.True(outcome.Code is 0 or 1, outcome.Error);
        return replicas.PathOf("report.html");
    }

    /// <summary>What the page's script steps through.</summary>
    public static JObject Data(string path) =>
        JObject.Parse(Regex.Match(File.ReadAllText(path), """<script type="application/json">(.*?)</script>""").Groups[1].Value);

    public static List<string> Sentences(this JObject data) => [.. data["steps"].Select(step => (string)step["text"])];

    private static string Quoted(string text) => JsonConvert.ToString(text, '"', StringEscapeHandling.EscapeNonAscii);
}
