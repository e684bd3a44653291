using ActorReplicas.DataFiles;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;

namespace ActorReplicas.Scenarios;

/// <summary>Reads who the replicas are and how they are linked. A file, when one is named, gives both.</summary>
internal static class NetworkReader
{
    public static Topology Read(Section root, Section? workload, ScenarioContext context, out ContactTrace? contacts)
    {
        var problems = context.Problems.Count;
        var replicas = root["replicas"];
        var topology = root["topology"];
        var explicitly = topology.Value is HoconObject ? topology.Section() : null;
        contacts = null;
        Topology result;
        if (workload?["kind"].Is("timed") == true && workload["contacts"] is { IsSet: true } trace)
        {
            contacts = DataFileSettings.ReadContacts(trace, context);
            explicitly?.AllowAnyKey();
            root.Refuse("topology", "cannot go with workload.contacts, which gives the links");
            result = FromGraph(contacts?.Graph, replicas, context);
        }
        else if (explicitly?["file"] is { IsSet: true })
        {
            explicitly.Refuse("links", "cannot go with topology.file");
            result = FromGraph(DataFileSettings.ReadGraph(explicitly, context), replicas, context);
        }
        else if (explicitly is not null)
        {
            return FromLinks(explicitly["links"], replicas, context);
        }
        else
        {
            context.Roster = ReadRoster(replicas);
            context.RosterIsSound = context.Problems.Count == problems;
            if (topology.Value is HoconScalar { Text: var text } && text.Contains('.'))
            {
                topology.Problem("is not the name of a shape", "For a file, write topology.file.");
                return Topology.Clique(context.Roster.Count);
            }

            return Shapes.ByName[topology.OneOf(Shapes.ByName.Keys) ?? "clique"](context.Roster.Count);
        }

        context.RosterIsSound = context.Problems.Count == problems;
        return result;
    }

    private static Roster ReadRoster(Setting replicas)
    {
        if (!replicas.IsList)
            return Roster.Numbered(replicas.Integer(1, Limits.Replicas, "or a list of names"));

        var names = new List<string>();
        var seen = new HashSet<string>();
        foreach (var entry in replicas.Items(Limits.Replicas))
        {
            if (seen.Add(entry.Name()))
                names.Add(entry.Name());
            else
                entry.Problem($"repeats the name {Words.Quote(entry.Name())}", "Give each replica its own.");
        }

        if (replicas.Value is HoconArray { Items.Count: 0 })
            replicas.Problem("is empty", "Name at least one replica.");
        return names.Count == 0 ? Roster.Numbered(1) : new Roster(names);
    }

    private static Topology FromGraph(Graph? graph, Setting replicas, ScenarioContext context)
    {
        if (graph is null)
            return Topology.Clique(1);
        if (replicas.IsGiven && Quantities.Number(replicas.Value) != graph.Nodes.Count)
            replicas.Problem(
                $"cannot be set, because the file gives the {Words.Count(graph.Nodes.Count, "replica")}", "Remove it.");
        context.Roster = new Roster(graph.Nodes);
        return Topology.Of(graph.Nodes.Count, graph.Links);
    }

    /// <summary>Without <c>replicas</c>, the links name them, in order of first mention.</summary>
    private static Topology FromLinks(Setting setting, Setting replicas, ScenarioContext context)
    {
        var problems = context.Problems.Count;
        List<IReadOnlyList<Setting>> links = [];
        foreach (var link in setting.Items())
        {
            if (link.Items() is [var first, var second] ends && first.Name() != second.Name())
                links.Add(ends);
            else if (link.IsList)
                link.Problem("must name two different replicas", "Write it as [a, b].");
        }

        var named = links.SelectMany(link => link).Select(end => end.Name()).Distinct().ToList();
        if (named.Count > Limits.Replicas)
            setting.Problem($"names {Words.Number(named.Count)} replicas, and the limit is {Words.Number(Limits.Replicas)}");
        context.Roster = replicas.IsGiven || named.Count == 0 ? ReadRoster(replicas) : new Roster(named);
        context.RosterIsSound = context.Problems.Count == problems;
        return Topology.Of(context.Roster.Count, [.. links.Select(link => (context.Replica(link[0]), context.Replica(link[1])))]);
    }
}
