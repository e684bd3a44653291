using System.Collections.Immutable;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;

namespace ActorReplicas.Scenarios;

/// <summary>Reads <c>replicas</c>: a count, or a list of names and groups.</summary>
internal static class RosterReader
{
    /// <summary>What results call the replicas that are in no group, if there are several.</summary>
    private const string Others = "(others)";

    public static bool HasGroups(Setting replicas) =>
        replicas.Value is HoconArray list && list.Items.Any(item => item is HoconObject);

    /// <param name="replicas">The setting.</param>
    /// <param name="context">Gets the groups' keys.</param>
    /// <param name="nodes">If a file gives the replicas, their names. The list then only puts some of them into groups.</param>
    public static Roster Read(Setting replicas, ScenarioContext context, IReadOnlyList<string>? nodes = null)
    {
        if (!replicas.IsList)
            return Roster.Numbered(replicas.Integer(1, Limits.Replicas, "or a list of names and groups"));
        if (replicas.Value is HoconArray { Items.Count: 0 })
            replicas.Problem("is empty", "Name at least one replica.");

        List<string> names = [.. nodes ?? []];
        var places = names.Index().ToDictionary(node => node.Item, node => node.Index);
        HashSet<string> taken = HasGroups(replicas) ? [Others] : [];
        foreach (var entry in replicas.Items(Limits.Replicas))
        {
            var keys = entry.Value is HoconObject ? entry.Section() : null;
            var name = (keys?["name"] ?? entry).Name();
            var count = keys?["count"].IfSet(count => count.Integer(1, Limits.Replicas));
            List<string> members = count is null
                ? [name]
                : [.. Enumerable.Range(1, count.Value).Select(number => $"{name}-{number}")];
            if (Objection(name, members, isGroup: keys is not null) is var (problem, fix))
            {
                entry.Problem(problem, fix);
                keys?.AllowAnyKey();
                if (taken.Count > 2 * Limits.Replicas)
                    break;
                continue;
            }

            foreach (var member in members.Where(member => places.TryAdd(member, names.Count)))
                names.Add(member);
            if (keys is not null)
                context.GroupKeys.Add((new ReplicaGroup(name, [.. members.Select(member => places[member])]), keys));
        }

        return names.Count == 0 ? Roster.Numbered(1) : new Roster(names, WithTheRest(names, context));

        (string, string?)? Objection(string name, List<string> members, bool isGroup)
        {
            if (members.Append(name).Distinct().FirstOrDefault(member => !taken.Add(member)) is { } repeated)
                return ($"repeats the name {Words.Quote(repeated)}", "Give each replica its own.");
            if (nodes is not null && members.Find(member => !places.ContainsKey(member)) is { } stranger)
                return ($"names {Words.Quote(stranger)}, which the file does not have", $"It has {Words.List(nodes, most: 10)}.");
            if (nodes is null && names.Count + members.Count > Limits.Replicas)
                return ($"goes past the limit of {Words.Count(Limits.Replicas, "replica")}", null);
            return isGroup && context.GroupKeys.Count == Limits.Groups
                ? ($"goes past the limit of {Words.Count(Limits.Groups, "group")}", null)
                : null;
        }
    }

    private static List<ReplicaGroup> WithTheRest(List<string> names, ScenarioContext context)
    {
        var groups = context.GroupKeys.ConvertAll(entry => entry.Group);
        ImmutableArray<int> rest = [.. Enumerable.Range(0, names.Count).Except(groups.SelectMany(group => group.Members))];
        if (groups.Count > 0 && !rest.IsEmpty)
            groups.Add(new ReplicaGroup(rest is [var only] ? names[only] : Others, rest));
        return groups;
    }
}
