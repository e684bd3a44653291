using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Scenarios;

/// <summary>The files of config/, which the build embeds.</summary>
internal static class Defaults
{
    private static readonly HoconObject Root = Parse("defaults.conf");

    /// <summary>An object in config/defaults.conf.</summary>
    public static HoconObject Of(params string[] path) => path.Aggregate(Root, (section, key) => (HoconObject)section[key]!);

    /// <summary>The full path of a key that belongs in a section, for one that was written outside it.</summary>
    public static string? HomeOf(string key) => Of("scenario").Fields
        .Concat(Of("workloads").Fields.Select(kind => kind with { Key = "workload" }))
        .Where(section => section.Value is HoconObject fields && fields[key] is not null)
        .Select(section => $"{section.Key}.{key}")
        .FirstOrDefault();

    public static HoconObject Parse(string file) =>
        (HoconObject)HoconDocument.Parse(Text(file), $"config/{file}", LocalInput.Instance).Resolve();

    public static string Text(string file)
    {
        using var reader = new StreamReader(typeof(Defaults).Assembly.GetManifestResourceStream($"config/{file}")!);
        return reader.ReadToEnd();
    }
}
