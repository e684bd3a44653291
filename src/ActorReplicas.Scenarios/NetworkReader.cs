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
            return LinkReader.Read(explicitly["links"], replicas, context);
        }
        else
        {
            context.Roster = RosterReader.Read(replicas, context);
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

    private static Topology FromGraph(Graph? graph, Setting replicas, ScenarioContext context)
    {
        if (graph is null)
            return Topology.Clique(1);
        var hasGroups = RosterReader.HasGroups(replicas);
        if (replicas.IsGiven && !hasGroups && Quantities.Number(replicas.Value) != graph.Nodes.Count)
            replicas.Problem(
                $"cannot be set, because the file gives the {Words.Count(graph.Nodes.Count, "replica")}", "Remove it.");

        context.Roster = hasGroups ? RosterReader.Read(replicas, context, graph.Nodes) : new Roster(graph.Nodes);
        return Topology.Of(
            graph.Nodes.Count, graph.Links, graph.Qualities.ToDictionary(link => link.Key, link => LinkSettings.Usual with
            {
                Latency = link.Value.Latency is { } latency ? new Latency(latency, latency) : null,
                BitsPerSecond = link.Value.BitsPerSecond,
            }));
    }
}
