using System.Text.RegularExpressions;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>What the usual headings mean, whatever their case and punctuation.</summary>
internal static partial class Headings
{
    private const string Node = "(node|site|vertex|user|device|host|peer|replica|person|router|end|endpoint)";
    private const string Tail = $"{Node}?(id|name)?";
    private const string Unit = "(in)?(s|secs?|seconds|ms|msec|millis|milliseconds|us|microseconds|mins?|minutes|h|hours|utc)?";

    private static readonly string[] ValueRoles = ["other", "latency", "bandwidth", "time", "duration"];

    private static readonly (string Name, TimeSpan Length, string[] Spellings)[] Units =
    [
        ("microseconds", TimeSpan.FromMicroseconds(1), ["us", "µs"]),
        ("milliseconds", TimeSpan.FromMilliseconds(1), ["ms", "msec", "millis"]),
        ("seconds", TimeSpan.FromSeconds(1), ["s", "sec", "secs"]),
        ("minutes", TimeSpan.FromMinutes(1), ["min", "mins"]),
        ("hours", TimeSpan.FromHours(1), ["h"]),
    ];

    private static readonly Dictionary<string, string> Patterns = new()
    {
        ["a"] = $"(source|src|from|origin){Tail}",
        ["b"] = $"(target|dst|dest|destination|to){Tail}",
        ["first"] = $"[aiu]|({Node}|id){Tail}[1aiu](id)?",
        ["second"] = $"[bjv]|({Node}|id){Tail}[2bjv](id)?",
        ["time"] = $"(t|ts|time|timestamp|datetime|date|when){Unit}",
        ["start"] = $"t?(start|begin|onset)(ed|s)?(time|at)?{Unit}",
        ["end"] = $"t?(end|stop|finish|terminus)(ed|s)?(time|at)?{Unit}",
        ["duration"] = $"(duration|dur|length){Unit}",
        ["latency"] = $"latency{Unit}",
        ["bandwidth"] = "bandwidth(in)?([kmgt]?i?(b|bits?|bytes?)p?s)?",
        ["replica"] = $"({Node}|writer|client)(id|name)?",
        ["key"] = "(key|item|doc|document|object|record|file)(id|name)?",
        ["other"] = "|(link|edge|row)?(id|index|idx|no|nr|num|number)?|unnamed0|weight|cost|distance|type|kind|rssi",
    };

    /// <summary>The columns whose headings have this meaning.</summary>
    public static List<int> Find(Cell[]? header, string role) =>
        [.. (header ?? []).Index().Where(column => Means(column.Item, role)).Select(column => column.Index)];

    /// <summary>The columns whose headings show that they hold no nodes.</summary>
    public static List<int> OfValues(Cell[]? header) =>
        [.. ValueRoles.SelectMany(role => Find(header, role))];

    /// <summary>The one column whose heading has this meaning.</summary>
    public static int? Only(Cell[]? header, string role) => Find(header, role) is [var column] ? column : null;

    /// <summary>The ends of a link, by words such as source and target, which no node is named.</summary>
    public static (int A, int B)? Ends(Cell[]? header) =>
        (Only(header, "a"), Only(header, "b")) is ({ } a, { } b) ? (a, b) : null;

    /// <summary>The ends of a link in what is known to be a header, where i and j, or node1 and node2, will also do.</summary>
    public static (int A, int B)? Pair(Cell[]? header) =>
        Ends(header) ?? ((Only(header, "first"), Only(header, "second")) is ({ } a, { } b) ? (a, b) : null);

    /// <summary>The quality of a link that a heading seems to be about, by a word such as rtt or by a misspelling.</summary>
    public static string? QualityLike(Cell heading) => Regex.Split(heading.Text.ToLowerInvariant(), "[^a-z]+")
        .Select(word => word switch
        {
            "rtt" or "ping" or "delay" => "latency",
            "speed" or "throughput" or "capacity" or "bw" => "bandwidth",
            _ => word.Length > 4 ? Suggestion.Closest(word, ["latency", "bandwidth"]) : null,
        })
        .FirstOrDefault(role => role is not null);

    /// <summary>The unit at the end of a heading such as time_ms, timeMs or latency (s).</summary>
    public static TimeSpan? TimeUnit(Cell? heading)
    {
        var word = LastWord().Match(heading?.Text ?? "").Groups[1].Value.ToLowerInvariant();
        return Units.Where(unit => unit.Name == word || unit.Spellings.Contains(word))
            .Select(unit => (TimeSpan?)unit.Length).FirstOrDefault();
    }

    public static string NameOf(TimeSpan unit) => Array.Find(Units, known => known.Length == unit).Name;

    /// <summary>The unit at the end of a heading such as bandwidth_mbps or bandwidth (kB/s), or nothing.</summary>
    public static string RateUnit(Cell? heading) => Rate().Match(heading?.Text ?? "").Groups[1].Value;

    private static bool Means(Cell heading, string role)
    {
        var bare = string.Concat(heading.Text.Replace('µ', 'u').Where(char.IsLetterOrDigit)).ToLowerInvariant();
        return Regex.IsMatch(bare, $"^({Patterns[role]})$");
    }

    [GeneratedRegex(@"(?:[ _.(\[-]|(?<=[a-z])(?=[A-Z]))([A-Za-zµ]+)[)\]]?$")]
    private static partial Regex LastWord();

    [GeneratedRegex(@"([kKmMgGtT]?i?(?:[bB]|[bB]its?|[bB]ytes?)[/pP][sS])[)\]]?$")]
    private static partial Regex Rate();
}
