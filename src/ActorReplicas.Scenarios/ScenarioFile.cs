using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Scenarios;

/// <summary>A scenario file with its overrides: one scenario for each point of its sweep, all of them checked.</summary>
internal sealed class ScenarioFile
{
    private readonly HoconDocument _document;
    private readonly Sweep _sweep;

    private ScenarioFile(string path, HoconDocument document, IReadOnlyList<string> overrides, ScenarioSources sources)
    {
        Path = path;
        Overrides = overrides;
        Sources = sources;
        var settings = overrides.Select(text => HoconDocument.Parse(text, "--set", sources.Input)).ToList();
        _document = settings.Aggregate(document, (all, setting) => all.OverriddenBy(setting));
        Resolved = _document.Resolve();
        _sweep = Sweep.Read(Resolved, [.. settings.SelectMany(setting => setting.WrittenPaths)]);

        var problems = new Problems();
        Warnings = [.. document.Warnings, .. _sweep.Warnings];
        for (var point = 0; point < PointCount; point++)
        {
            var ofPoint = new Problems();
            if (problems.Catching(() => Read(point, ofPoint)) is { } scenario)
            {
                First = First ?? scenario;
                RunCount = RunCount + scenario.Runs;
            }

            Warnings = [.. Warnings.Union(ofPoint.Warnings).Take(SettingLimits.ProblemsShown)];
        }

        if (RunCount > Limits.RunsInAll)
            problems.Add(new InputError(_sweep.Position,
                $"the sweep comes to {Words.Number(RunCount)} runs, and the limit is {Words.Number(Limits.RunsInAll)}"));
        problems.ThrowIfAny();
    }

    public string Path { get; }

    /// <summary>Each is a line of HOCON that wins over the file and over its sweep.</summary>
    public IReadOnlyList<string> Overrides { get; }

    public ScenarioSources Sources { get; }

    public IReadOnlyList<InputError> Warnings { get; }

    public HoconValue Resolved { get; }

    public Scenario First { get; } = null!;

    public int PointCount => _sweep.Count;

    public long RunCount { get; }

    public static ScenarioFile Load(string path, IReadOnlyList<string> overrides, ScenarioSources sources) =>
        new(path, HoconDocument.Load(path, sources.Input), overrides, sources);

    /// <summary>Reads text as if it were the file at <paramref name="path"/>.</summary>
    public static ScenarioFile Parse(string text, string path, ScenarioSources sources) =>
        new(path, HoconDocument.Parse(text, path, sources.Input), [], sources);

    /// <summary>Built anew on each call, since a large sweep's scenarios together could fill the memory.</summary>
    public Scenario ScenarioAt(int point) => point == 0 ? First : Read(point, new Problems());

    public HoconValue ResolvedAt(int point) => _sweep.IsEmpty
        ? Resolved
        : _sweep.At(point).Aggregate(_document, (document, choice) => document.With(choice.Path, choice.Value)).Resolve();

    public JObject ParametersAt(int point) =>
        new(_sweep.At(point).Select(choice => new JProperty(string.Join('.', choice.Path), SettingJson.Of(choice.Value))));

    /// <summary>The command that repeats the whole file, or with a point and a seed, runs of that point alone.</summary>
    public string Command(int? point = null, long? seed = null, int runs = 1)
    {
        var chosen = point is { } index ? _sweep.At(index).Select(choice => Sweep.AsOverride(choice.Path, choice.Value)) : [];
        var kept = Overrides.Where(text => seed is null
            || !(text.StartsWith("seed=", StringComparison.Ordinal) || text.StartsWith("runs=", StringComparison.Ordinal)));
        var settings = string.Concat(kept.Concat(chosen).Select(text => $" --set {Shell.Quote(text)}"))
            + Sources.CodeOptions;
        return FormattableString.Invariant(
            $"replicas run {Shell.Quote(Path)}{settings}{(seed is { } first ? $" --seed {first} --runs {runs}" : "")}");
    }

    private Scenario Read(int point, Problems problems) =>
        ScenarioReader.Read(ResolvedAt(point), Path, new ScenarioContext(Sources, problems));
}
