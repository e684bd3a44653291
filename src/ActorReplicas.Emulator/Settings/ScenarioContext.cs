using System.Collections.Immutable;
using ActorReplicas.DataFiles;
using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Settings;

/// <summary>What the readers of one scenario's parts share.</summary>
internal sealed class ScenarioContext(ScenarioSources sources, Problems problems)
{
    public ScenarioSources Sources { get; } = sources;

    public Problems Problems { get; } = problems;

    public UserCode UserCode => Sources.UserCode;

    /// <summary>What <c>check</c> and every result should tell the user, such as how a data file was read.</summary>
    public List<string> Notes { get; } = [];

    public Roster Roster { get; set; } = Roster.Numbered(1);

    /// <summary>
    /// The groups that were written as objects, each with its keys, which the readers of faults and workloads take up.
    /// </summary>
    public List<(ReplicaGroup Group, Section Keys)> GroupKeys { get; } = [];

    /// <summary>False when the replicas could not be read. Names then go unjudged, since every one would seem wrong.</summary>
    public bool RosterIsSound { get; set; } = true;

    /// <summary>Reads the file that a setting names. Gives null, with the errors kept, if that fails.</summary>
    public string? ReadText(Setting path) => path.Name() is "" or "?"
        ? null
        : Problems.Catching(() => Sources.Cached(
            path.FilePath(), () => DataFile.ReadText(Sources.Input, path.FilePath(), path.Position, Problems.Warnings)));

    public int Replica(Setting setting) => Find(setting) ?? 0;

    public List<int> Replicas(Setting list) => [.. list.Items().SelectMany(name => Members(name)).Distinct()];

    /// <summary>The members of the group that a setting names, or else the one replica.</summary>
    public ImmutableArray<int> Members(Setting name) =>
        GroupNamed(name.Text())?.Members ?? (Find(name) is { } replica ? [replica] : []);

    private ReplicaGroup? GroupNamed(string name) => GroupKeys.Find(entry => entry.Group.Name == name).Group;

    private int? Find(Setting setting)
    {
        var name = setting.Text();
        var replica = Roster.IndexOf(name);
        if (replica is not null || !RosterIsSound || setting.Value is not HoconScalar)
            return replica;

        List<string> known = [.. GroupKeys.Select(entry => entry.Group.Name).Union(Roster.Names)];
        if (GroupNamed(name) is { } group)
        {
            setting.Problem(
                $"names the group {Words.Quote(name)}, but takes one replica", $"Name one, such as {Roster[group.Members[0]]}.");
        }
        else
        {
            setting.Problem(
                $"names {Words.Quote(name)}, which is not a replica{(GroupKeys.Count > 0 ? " or a group" : "")}",
                Suggestion.Closest(name, known) is { } close
                    ? $"Did you mean {close}?"
                    : $"The replicas are {Words.List(known, most: 10)}.");
        }

        return null;
    }
}
