using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>How much sense a table makes when split one way.</summary>
internal enum Merit
{
    None,
    Possible,
    Likely,
}

/// <summary>Finds the one separator that makes sense of a table.</summary>
internal static class Separators
{
    private const string Marks = "\t;,|";

    public static Table Choose(DataText file, int columnsNeeded, Func<Table, Merit> meritOf)
    {
        if ((file.Options.Separator ?? (file.Text is ['s', 'e', 'p', '=', var mark, '\n', ..] ? mark : null)) is { } stated)
            return new Table(file, stated);

        var spaced = new Table(file, ' ');
        var tables = Marks.Where(file.Text.Contains).Select(mark => new Table(file, mark))
            .Where(table => Mostly(table, row => row.Length >= columnsNeeded)).ToList();
        if (tables.Count == 0)
            return spaced;
        if (Mostly(spaced, row => row.Length >= columnsNeeded && !row.Any(IsBesideMark)) && !SplitAlike(spaced, tables[0]))
            tables.Add(spaced);
        if (tables is [var only])
            return only;

        var best = tables.Max(meritOf);
        tables.Prefer(table => meritOf(table) == best);
        tables.Prefer(table => table.Separator == '\t');
        if (tables.Exists(table => table.Separator is ';' or '|' && CommasAreInCells(table)))
            tables.RemoveAll(table => table.Separator == ',');
        tables.Prefer(table => !table.IsSpaceSeparated || file.Extension != "csv");
        return tables.Count == 1 || best == Merit.None
            ? tables[0]
            : throw file.Unclear(tables[0].Sample[^1][0].Position, "the separator is not clear", tables.Select(AsReading));
    }

    public static string NameOf(char separator) => separator switch
    {
        ' ' => "spaces",
        '\t' => "tabs",
        ',' => "commas",
        ';' => "semicolons",
        _ => $"'{separator}'",
    };

    /// <summary>Keeps only the candidates that pass a test, if any do.</summary>
    public static void Prefer<T>(this List<T> candidates, Predicate<T> test)
    {
        if (candidates.Exists(test))
            candidates.RemoveAll(candidate => !test(candidate));
    }

    private static bool Mostly(Table table, Func<Cell[], bool> test) =>
        2 * table.Sample.Count(test) >= Math.Max(1, table.Sample.Count);

    // In "a, b" the space is only padding.
    private static bool IsBesideMark(Cell cell) =>
        cell.Text is [var first, ..] && (Marks.Contains(first) || Marks.Contains(cell.Text[^1]));

    private static bool SplitAlike(Table one, Table other) => Texts(one).SequenceEqual(Texts(other));

    private static IEnumerable<string> Texts(Table table) => table.Sample.SelectMany(row => row).Select(cell => cell.Text);

    /// <summary>As in 1,5 or Washington, DC.</summary>
    private static bool CommasAreInCells(Table table) => Texts(table).All(
        text => !text.Contains(',') || text.Contains(", ", StringComparison.Ordinal) || Numbers.Parse(text) is not null);

    private static Reading AsReading(Table table) => new(
        $"split at {NameOf(table.Separator)}, into "
            + Words.List(table.Sample[^1].Select(cell => Words.Quote(cell.Text)), most: 4),
        $"separator = {(table.IsSpaceSeparated ? "space" : Newtonsoft.Json.JsonConvert.ToString(table.Separator))}");
}
