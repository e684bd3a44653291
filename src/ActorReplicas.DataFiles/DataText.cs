using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>One way to read a file, in words and as the options that choose it.</summary>
internal sealed record Reading(string Description, string Options);

/// <summary>A data file while it is read: its text, its mistakes, and the account of how it was understood.</summary>
internal sealed class DataText
{
    private const int MostReadingsShown = 6;

    public DataText(IInputSource source, string path, SourcePosition namedAt, ReadOptions options)
    {
        Path = path;
        Options = options;
        Text = DataFile.ReadText(source, path, namedAt, Warnings, options);
    }

    public string Text { get; }

    public string Path { get; }

    public ReadOptions Options { get; }

    public Mistakes Mistakes { get; } = new();

    public List<InputError> Warnings { get; } = [];

    public SourcePosition Start => new(Path, 1, 1);

    /// <summary>In small letters, without the point or a last <c>.gz</c>.</summary>
    public string Extension => Path.ToLowerInvariant().Split('.') switch
    {
        [_, .., var extension, "gz"] => extension,
        [_, .., var extension] => extension,
        _ => "",
    };

    /// <summary>The format, then each thing that was decided about it.</summary>
    public List<string> How { get; } = [];

    public List<string> Counts { get; } = [];

    public string Note => $"Read {Options.File} as {string.Join("; ", How)}. It has {Words.List(Counts)}.";

    public bool Ignores(string name) => Options.Ignore?.Contains(name) == true;

    public void Count(Graph graph)
    {
        Counts.Add(Words.Count(graph.Nodes.Count, "node"));
        Counts.Add(Words.Count(graph.Links.Count, "link"));
        var alike = graph.Nodes.GroupBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1);
        if (alike is not null)
        {
            Warnings.Add(new(Start, $"{Words.List(alike.Select(Words.Quote), most: 3)} are read as different nodes",
                "If they are one, spell them alike."));
        }
    }

    /// <summary>Refuses to guess: shows each reading with the line that chooses it.</summary>
    public InputException Unclear(SourcePosition position, string doubt, params IEnumerable<Reading> readings) => new(
    [
        new(position, doubt),
        .. readings.Take(MostReadingsShown).Select(
            reading => new InputError(
                position, $"it could be {reading.Description}", $"If so, add: {Options.Line(reading.Options)}")),
    ]);
}
