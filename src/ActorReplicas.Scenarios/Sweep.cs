using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;

namespace ActorReplicas.Scenarios;

/// <summary>The <c>sweep</c> section: every combination of its lists, with the first key changing slowest.</summary>
internal sealed class Sweep
{
    // Keys whose values are files. A replayed point is set from the command line, where paths start at the working folder.
    private static readonly string[] FileKeys = ["file", "contacts", "updates", "library"];

    private readonly List<(string[] Path, IReadOnlyList<HoconValue> Values)> _axes = [];

    public int Count { get; private set; } = 1;

    public List<InputError> Warnings { get; } = [];

    public bool IsEmpty => _axes.Count == 0;

    public SourcePosition Position { get; private init; }

    public static Sweep Read(HoconValue root, List<string[]> overridden)
    {
        var section = (root as HoconObject)?["sweep"];
        var sweep = new Sweep { Position = section?.Position ?? root.Position };
        if (section is null or HoconScalar { Kind: HoconKind.Null })
            return sweep;

        var problems = new Problems();
        sweep.Collect([], section, problems);
        sweep._axes.RemoveAll(axis => overridden.Exists(path => path.Zip(axis.Path).All(keys => keys.First == keys.Second)));
        foreach (var (path, values) in sweep._axes.Where(axis => axis.Path is ["vars", ..]))
        {
            if (path.Aggregate((HoconValue?)root, (value, key) => (value as HoconObject)?[key]) is null)
            {
                var name = string.Join('.', path);
                sweep.Warnings.Add(new InputError(
                    values[0].Position, $"{name} is swept, but has no value outside the sweep", "Check its spelling."));
            }
        }

        var points = sweep._axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        if (points > Limits.SweepPoints)
            problems.Add(new InputError(sweep.Position,
                $"sweep has {Words.Number(points)} points, and the limit is {Words.Number(Limits.SweepPoints)}", "Split it."));
        problems.ThrowIfAny();
        sweep.Count = (int)points;
        return sweep;
    }

    public static string AsOverride(string[] path, HoconValue value) =>
        $"{string.Join('.', path.Select(HoconWriter.Key))}={HoconWriter.Inline(SettingJson.Of(WithPaths(path[^1], value)))}";

    public List<(string[] Path, HoconValue Value)> At(int point)
    {
        List<(string[], HoconValue)> choices = [];
        foreach (var (path, values) in _axes.AsEnumerable().Reverse())
        {
            choices.Insert(0, (path, values[point % values.Count]));
            point /= values.Count;
        }

        return choices;
    }

    private static HoconValue WithPaths(string key, HoconValue value) => value switch
    {
        HoconScalar { Kind: HoconKind.String } file when FileKeys.Contains(key) =>
            new HoconScalar(file.Position, HoconKind.String, TextFile.Beside(file.Position.File, file.Text)),
        HoconObject fields when key is "topology" or "workload" or "bayou" || FileKeys.Contains(key) => new HoconObject(
            fields.Position, [.. fields.Fields.Select(field => field with { Value = WithPaths(field.Key, field.Value) })]),
        _ => value,
    };

    private void Collect(string[] path, HoconValue value, Problems problems)
    {
        var name = string.Join('.', ["sweep", .. path]);
        if (value is HoconObject fields)
        {
            foreach (var field in fields.Fields)
                Collect([.. path, field.Key], field.Value, problems);
        }
        else if (path is ["sweep", ..] or [])
        {
            problems.Add(new InputError(value.Position, $"{name} must be an object of other keys and their values",
                "Write sweep { replicas = [4, 8] }."));
        }
        else if (value is HoconArray { Items.Count: > 0 } values)
        {
            _axes.Add((path, values.Items));
        }
        else
        {
            problems.Add(new InputError(
                value.Position, $"{name} must be a list of at least one value", "Put the values to try in square brackets."));
        }
    }
}
