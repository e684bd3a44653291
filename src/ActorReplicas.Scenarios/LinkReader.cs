using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;

namespace ActorReplicas.Scenarios;

/// <summary>Reads <c>topology.links</c>. Without <c>replicas</c>, the links name them, in order of first mention.</summary>
internal static class LinkReader
{
    public static Topology Read(Setting setting, Setting replicas, ScenarioContext context)
    {
        var problems = context.Problems.Count;
        List<Entry> entries = [.. setting.Items().Select(ReadEntry).OfType<Entry>()];
        var named = entries.SelectMany(entry => new[] { entry.First.Name(), entry.Second.Name() }).Distinct().ToList();
        if (named.Count > Limits.Replicas)
            setting.Problem($"names {Words.Number(named.Count)} replicas, and the limit is {Words.Number(Limits.Replicas)}");
        context.Roster = replicas.IsGiven || named.Count == 0 ? RosterReader.Read(replicas, context) : new Roster(named);
        context.RosterIsSound = context.Problems.Count == problems;

        Dictionary<(int, int), Entry> links = [];
        foreach (var entry in entries.TakeWhile(_ => links.Count <= Limits.Links))
        {
            foreach (var link in Pairs(entry, context))
            {
                // Bare pairs say nothing that could clash, and a list of them often has each link both ways.
                if (!links.TryAdd(link, entry) && links[link] is var earlier && earlier != entry
                    && !(earlier.IsBare && entry.IsBare))
                {
                    entry.Whole.Problem(
                        $"gives the link between {context.Roster[link.Item1]} and {context.Roster[link.Item2]} twice",
                        $"It is also on line {earlier.Whole.Position.Line}. Give each link once.");
                    break;
                }

                if (links.Count > Limits.Links)
                {
                    entry.Whole.Problem(
                        $"goes past the limit of {Words.Count(Limits.Links, "link")}", "Use each, or a shape such as clique.");
                    break;
                }
            }
        }

        var own = links.Where(link => link.Value.Settings != LinkSettings.Usual)
            .ToDictionary(link => link.Key, link => link.Value.Settings);
        return Topology.Of(context.Roster.Count, links.Count > Limits.Links ? [] : links.Keys, own);
    }

    private static Entry? ReadEntry(Setting link)
    {
        var keys = link.Value is HoconObject ? link.Section() : null;
        var settings = keys is null ? LinkSettings.Usual : LinkSettings.Read(keys);
        var each = keys?["each"];
        var ends = keys?["between"] ?? link;
        if (ends.Items() is [var first, var second])
            return new Entry(link, first, second, each is { IsSet: true } ? each : null, settings);
        if (ends.IsList)
            ends.Problem("must name two different replicas", "Write it as [a, b].");
        return null;
    }

    private static IEnumerable<(int, int)> Pairs(Entry entry, ScenarioContext context)
    {
        var firsts = context.Members(entry.First);
        var seconds = context.Members(entry.Second);
        if (firsts.IsEmpty || seconds.IsEmpty)
            return [];

        var isWithinGroup = firsts.SequenceEqual(seconds);
        if (isWithinGroup && context.Roster.IndexOf(entry.First.Name()) is not null)
            entry.Whole.Problem("must name two different replicas", "Write it as [a, b].");

        // Within one group each member gets those after it. Otherwise the second group is dealt out in turn.
        var each = entry.Each?.Integer(1, Math.Max(1, seconds.Length - (isWithinGroup ? 1 : 0))) ?? seconds.Length;
        return from first in firsts.Index()
               from turn in Enumerable.Range(0, each)
               let second =
                   seconds[(int)(((isWithinGroup ? first.Index + 1L : (long)first.Index * each) + turn) % seconds.Length)]
               where first.Item != second
               select Topology.LinkOf(first.Item, second);
    }

    private sealed class Entry(Setting whole, Setting first, Setting second, Setting? each, LinkSettings settings)
    {
        public Setting Whole { get; } = whole;

        public Setting First { get; } = first;

        public Setting Second { get; } = second;

        public Setting? Each { get; } = each;

        public LinkSettings Settings { get; } = settings;

        public bool IsBare => Whole.IsList;
    }
}
