using ActorReplicas.Hocon;
using Spectre.Console;

namespace ActorReplicas.Cli.Output;

/// <summary>
/// Fits a table to a terminal without breaking a word or a number. Text wraps at spaces. If that is not enough, the columns are
/// dealt into several tables, each of which repeats the columns that name a row.
/// </summary>
/// <param name="rows">The headers first, and all of one length.</param>
/// <param name="textColumns">How many columns hold text. The rest hold numbers.</param>
/// <param name="width">The terminal's.</param>
internal sealed class TableFitter(IReadOnlyList<string[]> rows, int textColumns, int width)
{
    public const int Gap = 2;

    // Text in a narrower column is hard to read, even if each of its words fits.
    private const int NarrowestText = 16;

    private readonly int[] _widest = [.. rows[0].Select((_, column) => rows.Max(row => WidthOf(row[column])))];
    private readonly int[] _narrowest = [.. rows[0].Select((_, column) => rows.Select((row, index) =>
        WidthOf(index == 0 || column < textColumns ? Wrap(row[column], index == 0 ? 1 : NarrowestText) : row[column])).Max())];

    /// <summary>The tables to print. Each is a list of columns, and each column has its cells with their line breaks.</summary>
    public IEnumerable<List<(bool IsText, string[] Cells)>> Parts()
    {
        var all = Enumerable.Range(0, _widest.Length).ToList();
        var names = all.Take(textColumns < all.Count ? textColumns : 1).ToList();
        if (Needed(names, _narrowest) > width * 2 / 3)
            names = [0];
        List<int> part = [.. names];
        foreach (var column in all.Except(names))
        {
            if (part.Count > names.Count && Needed([.. part, column], _narrowest) > width)
            {
                yield return Fit(part);
                part = [.. names];
            }

            part.Add(column);
        }

        yield return Fit(part);
    }

    private static int WidthOf(string cell) => cell.Split('\n').Max(line => line.GetCellWidth());

    private static string Wrap(string cell, int room) => string.Join('\n', Wrapping.Lines(cell, room));

    private static int Needed(List<int> columns, int[] widths) => columns.Sum(column => widths[column] + Gap) - Gap;

    private List<(bool, string[])> Fit(List<int> columns)
    {
        int[] widths = [.. _widest];
        while (Needed(columns, widths) > width && columns.FindAll(column => widths[column] > _narrowest[column]) is [_, ..] loose)
            widths[loose.MaxBy(column => widths[column])]--;
        return columns.ConvertAll(column =>
            (column < textColumns, rows.Select(row => Wrap(row[column], widths[column])).ToArray()));
    }
}
