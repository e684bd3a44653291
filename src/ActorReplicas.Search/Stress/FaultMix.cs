using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Search.Stress;

/// <summary>
/// Draws a seed's faults. Each is off for many seeds, because faults hide each other: with half the messages lost, few
/// sessions get far enough to be reordered. A fault that the file sets is left as it is.
/// </summary>
internal static class FaultMix
{
    private static readonly string[] MessageFaults = ["message-loss", "session-termination", "duplication", "reordering"];
    private static readonly string[] Strengths = ["2%", "10%", "20%", "40%"];

    public static void AddMessageFaults(JObject candidate, SeededRandom random)
    {
        var faults = candidate.Part("faults");
        foreach (var fault in MessageFaults.Where(_ => random.Chance(0.5)))
            faults.TryAdd(fault, random.Pick(Strengths));
        if (random.Chance(0.3))
            faults.TryAdd("availability", random.Pick(["95%", "80%", "60%"]));
        if (random.Chance(0.3))
            faults.TryAdd("clock-skew", random.Pick(["1s", "1h"]));
        if (random.Chance(0.5))
            candidate.Part("network").TryAdd("latency", new JObject { ["min"] = "1ms", ["max"] = random.Pick(["20ms", "2s"]) });
    }

    public static void AddEpisodes(JObject candidate, TimeSpan runLength, SeededRandom random)
    {
        foreach (var kind in FaultSettings.EpisodeKinds.Where(_ => random.Chance(0.3)))
        {
            var every = TimeSpan.FromSeconds(
                Math.Clamp(Math.Ceiling(runLength.TotalSeconds / random.Between(2, 12)), 1, SettingLimits.Duration.TotalSeconds));
            var episodes = new JObject { ["every"] = Quantities.Describe(every) };
            if (kind != "purges")
                episodes["duration"] = Quantities.Describe(every / random.Pick([2, 5, 20]));
            candidate.Part("faults").TryAdd(kind, episodes);
        }
    }
}
