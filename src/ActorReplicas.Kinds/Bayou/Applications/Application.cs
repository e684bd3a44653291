using ActorReplicas.Hocon;

namespace ActorReplicas.Kinds.Bayou.Applications;

/// <summary>A built-in application: defaults for the <c>bayou</c> section, from config/bayou.conf.</summary>
internal sealed class Application(string name)
{
    /// <summary>The application of a scenario that brings no schema.</summary>
    public const string Fallback = Registers.Name;

    private static readonly HoconObject Config = ConfigFile.Parse<Application>("bayou.conf");
    private static readonly HoconObject All = (HoconObject)Config["applications"]!;

    private readonly HoconObject _settings = (HoconObject)All[name]!;

    public static HoconObject SectionDefaults => (HoconObject)Config["bayou"]!;

    public static IEnumerable<string> Names => All.Fields.Select(application => application.Key);

    public string Name { get; } = name;

    public string Schema => FileAt("schema")!;

    public string? Library => FileAt("library");

    public static string ReadFile(string file) => ConfigFile.Text<Application>(file);

    /// <summary>Its <c>writes</c> or its <c>invariants</c>.</summary>
    public HoconObject? Part(string key) => _settings[key] as HoconObject;

    private string? FileAt(string key) => _settings[key] is HoconScalar file ? ReadFile(file.Text) : null;
}
