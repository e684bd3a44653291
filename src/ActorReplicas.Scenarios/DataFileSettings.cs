using ActorReplicas.DataFiles;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;

namespace ActorReplicas.Scenarios;

/// <summary>
/// Reads a data file that a scenario names, by its path or by an object that also says how to read it. Each reader notes how the
/// file was read, and gives null, with the errors kept, if it could not be.
/// </summary>
internal static class DataFileSettings
{
    /// <summary>The keys that name a data file.</summary>
    public static readonly string[] Keys = ["topology.file", "workload.contacts", "workload.updates"];

    private const int MostColumns = 5000;

    // Times from 1973 on are taken for dates. Smaller ones count from the start of the run.
    private static readonly TimeSpan FirstDate = TimeSpan.FromSeconds(100_000_000);

    private static readonly Use Links = new(["format"], [["a", "b"]], ["latency", "bandwidth"]);
    private static readonly Use Updates = new(["time-unit"], [["time", "replica", "key"]], []);
    private static readonly Use Contacts = new(
        ["time-unit", "scan"], [["a", "b", "time"], ["a", "b", "start", "end"], ["a", "b", "start", "duration"]], []);

    /// <summary>The options stand beside <c>topology.file</c>, or in it.</summary>
    public static Graph? ReadGraph(Section topology, ScenarioContext context)
    {
        var file = topology["file"];
        var isNested = file.Value is HoconObject;
        var key = isNested ? file.Path : file.Path[..^".file".Length];
        return Read(key, file, isNested ? file.Section() : topology, Links, context,
            text => GraphFile.Read(text, Limits.Replicas));
    }

    public static ContactTrace? ReadContacts(Setting setting, ScenarioContext context) =>
        Read(setting.Path, setting, SectionOf(setting), Contacts, context, text => ContactFile.Read(text, Limits.Replicas));

    /// <summary>
    /// The updates in order of time. The roster must have been read. With contacts, they share the trace's clock.
    /// </summary>
    public static IReadOnlyList<LoggedUpdate>? ReadUpdates(Setting setting, ScenarioContext context, ContactTrace? contacts)
    {
        var section = SectionOf(setting);
        if (Read(setting.Path, setting, section, Updates, context, UpdateFile.Read) is not { } rows || !context.RosterIsSound)
            return null;
        var strangers = rows.Where(row => context.Roster.IndexOf(row.Replica) is null).DistinctBy(row => row.Replica).ToList();
        foreach (var row in strangers.Take(DataLimits.ErrorsShown))
        {
            context.Problems.Add(new(new((section?["file"] ?? setting).FilePath(), row.Line, 1),
                $"{Words.Quote(row.Replica)} is not a replica",
                $"The replicas are {Words.List(context.Roster.Names, most: 10)}. To leave its rows out, list it in ignore."));
        }

        var origin = OriginOf(rows[0].Time, contacts, context);
        if (rows.Count(row => row.Time < origin) is > 0 and var early)
            context.Notes.Add($"The log has {Words.Count(early, "update")} before the first contact. The run starts with them.");
        return strangers.Count > 0 ? null : rows.ConvertAll(row => new LoggedUpdate(
            row.Time < origin ? TimeSpan.Zero : row.Time - origin, context.Roster.IndexOf(row.Replica)!.Value, row.Key));
    }

    private static TimeSpan OriginOf(TimeSpan first, ContactTrace? contacts, ScenarioContext context)
    {
        var isDated = first >= FirstDate;
        if (contacts is not null && isDated == contacts.Origin >= FirstDate)
            return contacts.Origin;
        if (contacts is not null)
            context.Notes.Add("Only one of the update log and the contact trace has dates, so each starts when the run does.");
        return isDated || first < TimeSpan.Zero ? first : TimeSpan.Zero;
    }

    private static Section? SectionOf(Setting setting) => setting.Value is HoconObject ? setting.Section() : null;

    private static T? Read<T>(
        string key, Setting setting, Section? section, Use use, ScenarioContext context, Func<DataText, T> parse)
        where T : class
    {
        var problems = context.Problems.Count;
        var path = section?["file"] ?? setting;
        var options = new ReadOptions(key, path.Name());
        if (section is not null)
            options = ReadOptions(section, use, options);
        if (context.Problems.Count > problems)
            return null;

        // A sweep may read one file in several ways.
        var written = section is null ? [] : Use.Common.Concat(use.Keys).Select(name => section[name].Value?.ToString());
        var read = context.Problems.Catching(() => context.Sources.Cached(
            string.Join('\0', [path.FilePath(), options.File, .. written]),
            () =>
            {
                var text = new DataText(context.Sources.Input, path.FilePath(), path.Position, options);
                return new Parsed<T>(parse(text), text.Note, text.Warnings);
            }));
        if (read is null)
            return null;
        context.Notes.Add(read.Note);
        context.Problems.Warnings.AddRange(read.Warnings);
        return read.Value;
    }

    private static ReadOptions ReadOptions(Section section, Use use, ReadOptions plain)
    {
        var format = Given("format")?.OneOf(GraphFile.Formats);
        if (format is not (null or "edges"))
            section.Refuse("columns", $"cannot go with format = {format}");
        return plain with
        {
            Format = format,
            Columns = Given("columns") is { } columns ? ReadColumns(columns, use) : plain.Columns,
            Separator = section["separator"].IfSet(ReadSeparator),
            Header = section["header"].IfSet(header => header.Boolean()),
            Encoding = Given("encoding") is { } encoding
                ? TextEncoding.Named(encoding.Text())
                    ?? encoding.Wrong("an encoding's IANA name", plain.Encoding, "Try windows-1251.")
                : null,
            TimeUnit =
                Given("time-unit")?.OneOf(["s", "ms"]) is { } unit ? TimeSpan.FromMilliseconds(unit == "s" ? 1000 : 1) : null,
            Scan = Given("scan")?.Duration(TimeSpan.FromMilliseconds(1)) ?? plain.Scan,
            Ignore = Given("ignore")?.Items(Limits.Replicas).Select(ReadName).ToHashSet(),
        };

        Setting? Given(string key) => Use.Common.Concat(use.Keys).Contains(key) && section[key].IsSet ? section[key] : null;
    }

    private static string ReadName(Setting name) => name.Text().Length <= DataLimits.NameLength
        ? NodeName.Of(name.Text(), name.Position)
        : name.Wrong($"a name of at most {DataLimits.NameLength} characters", "");

    private static char ReadSeparator(Setting setting) =>
        setting.Is("space") ? ' '
        : setting.Is("tab") ? '\t'
        : setting.Value is HoconScalar { Text: [not ('"' or '\n' or '\r') and var mark] } ? mark
        : setting.Wrong("one character, space or tab", ' ', "Put a mark in double quotes, as in \";\".");

    private static Dictionary<string, ColumnName> ReadColumns(Setting setting, Use use)
    {
        var section = setting.Section();
        var columns = use.Forms.SelectMany(form => form).Union(use.Optional).Where(role => section[role].IsSet)
            .ToDictionary(role => role, role => ReadColumn(section[role]));
        var needed = columns.Keys.Except(use.Optional).ToHashSet();
        if (section.Exists && !use.Forms.Any(needed.SetEquals))
            setting.Problem($"must give {string.Join("; or ", use.Forms.Select(form => Words.List(form)))}");
        return columns;
    }

    /// <summary>A number in quotes is a heading.</summary>
    private static ColumnName ReadColumn(Setting setting) =>
        setting.Value is HoconScalar { Kind: HoconKind.Number }
            ? new(setting.Integer(1, MostColumns, "or a heading"), "", setting.Position)
            : new(null, setting.Name(), setting.Position);

    /// <summary>The keys that one kind of file adds to the common ones, and the sets of columns that it can be read by.</summary>
    private sealed record Use(string[] Keys, string[][] Forms, string[] Optional)
    {
        public static readonly string[] Common = ["columns", "separator", "header", "encoding", "ignore"];
    }

    private sealed record Parsed<T>(T Value, string Note, List<InputError> Warnings);
}
