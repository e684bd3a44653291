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

    /// <summary>False when the replicas could not be read. Names then go unjudged, since every one would seem wrong.</summary>
    public bool RosterIsSound { get; set; } = true;

    /// <summary>Reads the file that a setting names. Gives null, with the errors kept, if that fails.</summary>
    public T? ReadFile<T>(Setting path, Func<IInputSource, string, SourcePosition, T> parse)
        where T : class => path.Name() is "" or "?"
        ? null
        : Problems.Catching(
            () => Sources.Cached(path.FilePath(), () => parse(Sources.Input, path.FilePath(), path.Position)));

    public int Replica(Setting setting) => Find(setting) ?? 0;

    public List<int> Replicas(Setting list) => [.. list.Items().Select(Find).OfType<int>().Distinct()];

    private int? Find(Setting setting)
    {
        var name = setting.Text();
        var replica = Roster.IndexOf(name);
        if (replica is null && RosterIsSound && setting.Value is HoconScalar)
        {
            setting.Problem($"names {Words.Quote(name)}, which is not a replica",
                Suggestion.Closest(name, Roster.Names) is { } close
                    ? $"Did you mean {close}?"
                    : $"The replicas are {Words.List(Roster.Names, most: 10)}.");
        }

        return replica;
    }
}
