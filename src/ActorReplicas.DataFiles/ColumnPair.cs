namespace ActorReplicas.DataFiles;

/// <summary>Two columns, taken for the two ends of a link, and the signs that they are.</summary>
internal sealed class ColumnPair(Column a, Column b)
{
    public Column A => a;

    public Column B => b;

    public bool IsWords => a.IsWords && b.IsWords;

    public bool MayBeNames => a.MayBeNames && b.MayBeNames;

    public int Nodes { get; } = a.Names.Union(b.Names).Count();

    /// <summary>The share of the nodes that are in both columns.</summary>
    public double Shared => (a.Names.Count + b.Names.Count - Nodes) / (double)Math.Max(1, Nodes);

    /// <summary>The share of the rows that would link a node to itself.</summary>
    public double Loops { get; } = a.Texts.Zip(b.Texts).Count(row => row.First == row.Second) / (double)a.Texts.Count;

    /// <summary>How many times larger one column's numbers are than the other's.</summary>
    public double Gap { get; } = Math.Max(Size(a), Size(b)) / Math.Min(Size(a), Size(b));

    /// <summary>Whether the second number is nearly always a little above the first, as an end is above its start.</summary>
    public bool IsLikeIntervals { get; } = FollowsClosely(a, b);

    public bool IsConnected
    {
        get
        {
            var links = a.Texts.Zip(b.Texts).ToList();
            var neighbours = links.Concat(links.Select(link => (First: link.Second, Second: link.First)))
                .ToLookup(link => link.First, link => link.Second);
            HashSet<string> reached = [links[0].First];
            var waiting = new Stack<string>(reached);
            while (waiting.TryPop(out var node))
            {
                foreach (var next in neighbours[node].Where(reached.Add))
                    waiting.Push(next);
            }
            return reached.Count == neighbours.Count;
        }
    }

    /// <summary>Each column with the next.</summary>
    public static List<ColumnPair> Adjacent(IReadOnlyList<Column> columns) =>
        [.. columns.Zip(columns.Skip(1), (a, b) => new ColumnPair(a, b))];

    private static bool FollowsClosely(Column a, Column b)
    {
        var lengths = a.Values.Zip(b.Values, (start, end) => (double?)end - (double?)start).OfType<double>().Order().ToList();
        var range = (double?)a.Values.Max() - (double?)a.Values.Min();
        return lengths.Count >= 10 && lengths[lengths.Count / 10] >= 0 && 5 * lengths[lengths.Count / 2] <= range;
    }

    private static double Size(Column column) => 1 + (double)column.Values.Max(value => Math.Abs(value ?? 0));
}
