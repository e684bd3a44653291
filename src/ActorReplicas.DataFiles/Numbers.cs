using System.Globalization;
using System.Text.RegularExpressions;

namespace ActorReplicas.DataFiles;

/// <summary>Numbers in a table, whose decimal mark may be a point or a comma.</summary>
internal static partial class Numbers
{
    /// <summary>Whether it looks like a number in any locale.</summary>
    public static bool IsNumber(string text) => AnyNumber().IsMatch(text);

    public static decimal? Parse(string text) =>
        decimal.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    /// <summary>Reports 1,234, and also 1.234 among semicolons, which spreadsheets use where the comma marks decimals.</summary>
    public static bool IsUnclear(Cell cell, Table table, Mistakes mistakes)
    {
        if (Grouped().Match(cell.Text) is not { Success: true } match || (match.Value[^4] == '.' && table.Separator != ';'))
            return false;
        var mark = match.Value[^4] == '.' ? "point" : "comma";
        mistakes.Add(cell.Position, $"the {mark} in '{match.Value}' could mark thousands or decimals",
            "Remove it, or add a 0 after the decimals.");
        return true;
    }

    [GeneratedRegex(@"^[-+]?[.,]?[0-9]([0-9.,]|[\s'][0-9]{3})*([eE][-+]?[0-9]+)?$")]
    private static partial Regex AnyNumber();

    [GeneratedRegex("^[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9eE])")]
    private static partial Regex Grouped();
}
