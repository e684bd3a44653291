using System.Text;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>A column as the user named it: by its number from 1, or else by its heading.</summary>
internal sealed record ColumnName(int? Number, string Heading, SourcePosition Position);

/// <summary>What the user said about how to read a file. Whatever is null is worked out from the file.</summary>
/// <param name="Key">The setting that holds these options, such as <c>workload.contacts</c>.</param>
/// <param name="File">The file's name as that setting gives it.</param>
internal sealed record ReadOptions(string Key, string File)
{
    /// <summary>By role, such as <c>a</c> or <c>time</c>. Empty, or enough for a whole reading.</summary>
    public IReadOnlyDictionary<string, ColumnName> Columns { get; init; } = new Dictionary<string, ColumnName>();

    public string? Format { get; init; }

    public char? Separator { get; init; }

    public bool? Header { get; init; }

    public Encoding? Encoding { get; init; }

    public TimeSpan? TimeUnit { get; init; }

    public TimeSpan Scan { get; init; } = TimeSpan.FromSeconds(20);

    public IReadOnlySet<string>? Ignore { get; init; }

    /// <summary>The line that adds some options to a scenario.</summary>
    public string Line(string options) => $"{Key} {{ file = {Newtonsoft.Json.JsonConvert.ToString(File)}, {options} }}";
}
