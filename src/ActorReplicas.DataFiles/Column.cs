namespace ActorReplicas.DataFiles;

/// <summary>What one column looks like in a table's first rows. A few bad cells do not change what it is.</summary>
internal sealed class Column
{
    private const int MostColumns = 12;

    private Column(List<Cell[]> rows, int index)
    {
        Index = index;
        Texts = rows.ConvertAll(row => index < row.Length ? row[index].Text : "");
        Values = Texts.ConvertAll(Numbers.Parse);
        Names = [.. Texts.Where(text => text != "").Select(NodeName.Comparable)];
        var filled = Texts.Count(text => text != "");
        IsFilled = 2 * filled > rows.Count;
        IsNumeric = filled > 0 && 2 * Texts.Count(Numbers.IsNumber) >= filled;
        IsDates = 2 * Texts.Count(TimeColumn.LooksLikeTime) > filled;
    }

    public int Index { get; }

    public List<string> Texts { get; }

    public List<decimal?> Values { get; }

    public HashSet<string> Names { get; }

    public bool IsFilled { get; }

    public bool IsNumeric { get; }

    public bool IsDates { get; }

    public bool IsWords => IsFilled && !IsNumeric && !IsDates;

    /// <summary>Words or whole numbers.</summary>
    public bool MayBeNames => IsWords || (IsFilled && !IsDates && Values.TrueForAll(value => value is null || value % 1 == 0));

    public bool IsDistinct => Names.Count == Texts.Count;

    /// <summary>Whether it counts the rows, from 0 or 1.</summary>
    public bool IsRowNumbers => Values is [0 or 1, _, ..] && Values.Index().All(row => row.Item == Values[0] + row.Index);

    /// <summary>The first columns, which are the only ones that a guess considers.</summary>
    public static List<Column> AllOf(List<Cell[]> rows) =>
    [
        .. Enumerable.Range(0, Math.Min(MostColumns, rows.Max(row => (int?)row.Length) ?? 0))
            .Select(index => new Column(rows, index)),
    ];
}
