using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Search.Stress;

/// <summary>
/// The ways to make a scenario simpler. Each gives edits that make a changed copy, and every edit is a strict step down.
/// </summary>
internal static class Simplifications
{
    private const int MostStepsToPair = 24;
    private const int MostReplicasToMerge = 8;

    private static readonly string[] Settings = ["faults", "network", "conflicts", "topology", "workload"];
    private static readonly string[] Counts =
        ["workload.rounds", "workload.events", "workload.updates-per-round", "workload.items", "replicas"];

    private static readonly string[] OptionalKeys = ["time", "hold", "lose", "cut", "cut-after", "nth", "message", "client"];
    private static readonly string[] ReplicaKeys = ["replica", "from", "to", "between", "groups"];

    public static JObject Without(JObject candidate, IEnumerable<int> steps) => Edit(candidate, copy =>
    {
        foreach (var index in steps.Where(index => index >= 0).OrderDescending())
            copy.Steps().RemoveAt(index);
    });

    /// <summary>Steps that only work together, such as a crash and its restart, must go together.</summary>
    public static IEnumerable<Func<JObject>> OfStepPairs(JObject candidate) =>
        from second in Enumerable.Range(0, candidate.Steps().Count <= MostStepsToPair ? candidate.Steps().Count : 0)
        from first in Enumerable.Range(0, second)
        select (Func<JObject>)(() => Without(candidate, [first, second]));

    public static IEnumerable<Func<JObject>> OfSettings(JObject candidate, List<string> pinned)
    {
        foreach (var key in Settings.Where(candidate.ContainsKey))
        {
            if (!pinned.Exists(path => path.Split('.')[0] == key))
                yield return () => Edit(candidate, copy => copy.Remove(key));
            var fields = key is "faults" or "conflicts" && candidate[key] is JObject section ? section.Properties() : [];
            foreach (var field in fields.Where(field => !pinned.Contains($"{key}.{field.Name}")))
                yield return () => Edit(candidate, copy => copy.Part(key).Remove(field.Name));
        }
    }

    public static IEnumerable<Func<JObject>> OfWorkload(JObject candidate)
    {
        if (candidate["workload"] is not JObject workload)
            yield break;
        foreach (var path in Counts)
        {
            if (candidate.SelectToken(path) is not { Type: JTokenType.Integer } count)
                continue;
            foreach (var fewer in new[] { (long)count / 2, (long)count * 3 / 4 }.Distinct().Where(fewer => fewer > 0))
                yield return () => Edit(candidate, copy => copy.SelectToken(path)!.Replace(fewer));
        }

        if (workload["duration"] is JValue duration
            && Quantities.Ticks((string)duration!) / TimeSpan.TicksPerSecond is >= 2 and var seconds)
            yield return () =>
                Edit(candidate,
                    copy => copy["workload"]!["duration"] = Quantities.Describe(TimeSpan.FromSeconds((long)seconds / 2)));
    }

    public static IEnumerable<Func<JObject>> OfStepDetails(JObject candidate)
    {
        foreach (var (index, step) in candidate.Steps().OfType<JObject>().Index())
        {
            foreach (var key in OptionalKeys.Where(step.ContainsKey))
                yield return () => Edit(candidate, copy => ((JObject)copy.Steps()[index]).Remove(key));
            foreach (var lost in Enumerable.Range(0, step["lose"] is JArray { Count: > 1 } several ? several.Count : 0))
                yield return () => Edit(candidate, copy => copy.Steps()[index]["lose"]![lost]!.Remove());
            if (step["hold"] is not null)
            {
                yield return () => Edit(candidate, copy => Unhold((JObject)copy.Steps()[index], "cut", true));
                foreach (var key in candidate.Steps().Select(other => (string?)other["key"]).OfType<string>().Distinct())
                    yield return () => Edit(candidate, copy => Unhold((JObject)copy.Steps()[index], "lose", new JArray(key)));
            }

            foreach (var puller in step["between"] is JArray ? new[] { 0, 1 } : [])
                yield return () => Edit(candidate, copy => MakePull((JObject)copy.Steps()[index], puller));
        }
    }

    /// <summary>Leaves a replica out, or lets another play its part.</summary>
    public static IEnumerable<Func<JObject>> OfReplicas(JObject candidate)
    {
        var names = NamesIn(candidate);
        var mentioned = Mentions(candidate).Select(mention => (string)mention!).ToHashSet();
        if (names.Count > mentioned.Count + 1)
            yield return () => Edit(candidate,
                copy => copy["replicas"] = new JArray(names.Where((name, index) => index == 0 || mentioned.Contains(name))));
        foreach (var name in names.Count is > 1 and <= MostReplicasToMerge ? names : [])
        {
            foreach (var heir in mentioned.Contains(name) ? names.Where(other => other != name) : [name])
                yield return () =>
                    Edit(candidate,
                        copy => Rename(copy, new() { [name] = heir }, new JArray(names.Where(other => other != name))));
        }
    }

    /// <summary>Closes the gaps that leaving replicas out has made in r1, r2 and so on.</summary>
    public static IEnumerable<Func<JObject>> OfNames(JObject candidate)
    {
        var names = NamesIn(candidate);
        if (candidate["replicas"] is JArray && names.TrueForAll(name => name is ['r', _, ..] && name[1..].All(char.IsAsciiDigit)))
            yield return () =>
                Edit(candidate, copy => Rename(copy, names.Zip(Roster.Numbered(names.Count).Names).ToDictionary(), names.Count));
    }

    private static List<string> NamesIn(JObject candidate) => candidate["replicas"] switch
    {
        _ when candidate["workload"] is not null || candidate["topology"] is JObject => [],
        JArray names when names.All(name => name is JValue) => [.. names.Values<string>().OfType<string>()],
        { Type: JTokenType.Integer } count => [.. Roster.Numbered((int)count).Names],
        _ => [],
    };

    private static List<JValue> Mentions(JObject candidate) => [.. candidate.Steps().SelectMany(MentionsIn)];

    private static IEnumerable<JValue> MentionsIn(JToken step) => ReplicaKeys
        .Select(key => step[key])
        .SelectMany(value => value is JContainer several ? several.Descendants() : Enumerable.Repeat(value, 1))
        .OfType<JValue>();

    private static void Rename(JObject candidate, Dictionary<string, string> renames, JToken replicas)
    {
        foreach (var mention in Mentions(candidate))
            mention.Value = renames.GetValueOrDefault((string)mention!) ?? mention.Value;
        candidate["replicas"] = replicas;
        foreach (var withItself in candidate.Steps()
            .Where(step => step.Does("pull", "sync") && MentionsIn(step).Distinct().Count() == 1).ToList())
            withItself.Remove();
    }

    private static void Unhold(JObject step, string loss, JToken value)
    {
        step.Remove("hold");
        step[loss] = value;
    }

    private static void MakePull(JObject step, int puller)
    {
        var pair = step.Property("between")!;
        step["do"] = "pull";
        pair.AddAfterSelf(new[] { new JProperty("replica", pair.Value[puller]), new JProperty("from", pair.Value[1 - puller]) });
        pair.Remove();
    }

    private static JObject Edit(JObject candidate, Action<JObject> edit)
    {
        var copy = candidate.Copy();
        edit(copy);
        return copy;
    }
}
