using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Reads the cells that give a link's latency and bandwidth. A blank one gives null.</summary>
internal sealed class QualityCells(Table table, Mistakes mistakes)
{
    private static readonly string[] Blanks = ["", "-", "–", "—", "NA", "N/A", "#N/A", "NAN", "NULL", "NONE", "INF", "∞"];

    public static bool IsBlank(string text) => Blanks.Contains(text, StringComparer.OrdinalIgnoreCase);

    /// <summary>A bare number is milliseconds.</summary>
    public static double? Ticks(string text) => Quantities.Ticks(text.Replace(',', '.'));

    public TimeSpan? Latency(Cell cell, TimeSpan? unit = null)
    {
        if (IsBlank(cell.Text) || Numbers.IsUnclear(cell, table, mistakes))
            return null;
        var ticks = (double?)Numbers.Parse(cell.Text) * unit?.Ticks ?? Ticks(cell.Text);
        if (ticks >= 0 && ticks <= DataLimits.Latency.Ticks)
            return new TimeSpan((long)Math.Round(ticks.Value));
        mistakes.Add(cell.Position,
            $"{InputError.Quote(cell.Text)} is not a latency from 0 to {Quantities.Describe(DataLimits.Latency)}",
            "Give milliseconds, or a duration such as 2s.");
        return null;
    }

    public double? Bandwidth(Cell cell, string unit)
    {
        if (IsBlank(cell.Text) || Numbers.IsUnclear(cell, table, mistakes))
            return null;
        var text = cell.Text.Replace(',', '.');
        if (Quantities.BitsPerSecond(Numbers.IsNumber(text) ? text + unit : text) is >= 1 and var bits)
            return bits;
        mistakes.Add(cell.Position, $"{InputError.Quote(cell.Text)} is not a bandwidth of 1 bit/s or more, with its unit",
            "Write it as 256 kbit/s or 1 MB/s, or put the unit in the heading.");
        return null;
    }
}
