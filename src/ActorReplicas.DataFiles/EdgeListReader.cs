using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Reads a table with the two ends of a link in each row, and perhaps its latency and bandwidth.</summary>
internal static class EdgeListReader
{
    public static void Read(Table table, DataText file, GraphBuilder graph)
    {
        var header = EdgeColumns.Header(table, file);
        var stated = Layout.Stated(file, header);
        var layout = stated ?? EdgeColumns.Ends(table, header, file)
            .With("latency", Headings.Only(header, "latency"))
            .With("bandwidth", BandwidthColumn(table, header, file));
        file.How.Insert(0, $"an edge list with {layout.Describe(table, header)}");
        if (stated is null)
            WarnOfUnread(header, layout, file);

        var (a, b) = (layout["a"]!.Value, layout["b"]!.Value);
        var latencyUnit = Headings.TimeUnit(Layout.Heading(header, layout["latency"]));
        var bandwidthUnit = Headings.RateUnit(Layout.Heading(header, layout["bandwidth"]));
        var cells = new QualityCells(table, file.Mistakes);
        var mayHideNames = table.IsSpaceSeparated && stated is null;
        foreach (var row in table.Rows(header))
        {
            var unnamed = mayHideNames ? row.Skip(header?.Length ?? layout.Width) : [];
            if (row.Length <= Math.Max(a, b) || IsMissing(row[a]) || IsMissing(row[b]))
            {
                graph.Mistakes.Add(row[0].Position, "this row does not name two nodes",
                    "Separate them as the other rows do, or start a comment with #.");
            }
            else if (unnamed.SkipWhile(cell => Numbers.IsNumber(cell.Text)).ToArray() is [var extra, ..])
            {
                // Most likely the rest of a name: New York Chicago is not a link from New to York.
                graph.Mistakes.Add(extra.Position, $"{InputError.Quote(extra.Text)} follows the two names and is not a weight",
                    $"Put names that hold spaces in double quotes, or add: {file.Options.Line(layout.ToString())}");
            }
            else
            {
                var quality = new LinkQuality(
                    layout["latency"] is { } latency && latency < row.Length ? cells.Latency(row[latency], latencyUnit) : null,
                    layout["bandwidth"] is { } rate && rate < row.Length ? cells.Bandwidth(row[rate], bandwidthUnit) : null);
                graph.AddEdge(Mention(row[a]), Mention(row[b]), row[0].Position, quality);
            }
        }

        string Mention(Cell name) => graph.Mention(NodeName.Of(name), name.Position);
    }

    /// <summary>A misspelt heading would otherwise leave every link fast, in silence.</summary>
    private static void WarnOfUnread(Cell[]? header, Layout layout, DataText file)
    {
        foreach (var (column, heading) in (header ?? []).Index().Where(entry => !layout.Reads(entry.Index)))
        {
            if (Headings.QualityLike(heading) is { } role && layout[role] is null && Headings.Only(header, role) != column)
            {
                file.Warnings.Add(new(heading.Position, $"the column {Words.Quote(heading.Text)} is not read",
                    role == "latency"
                        ? "If it holds one-way times, head it latency (ms)."
                        : "If it holds the links' rates, head it bandwidth (kbit/s)."));
            }
        }
    }

    private static bool IsMissing(Cell name) => name.Text == "" || Table.IsSpreadsheetError(name.Text);

    /// <summary>A column that nobody asked for and that has no unit is left out, and not refused.</summary>
    private static int? BandwidthColumn(Table table, Cell[]? header, DataText file)
    {
        if (Headings.Only(header, "bandwidth") is not { } column)
            return null;
        var hasBareNumber = table.SampleBelow(header).Exists(row => column < row.Length && Numbers.IsNumber(row[column].Text));
        if (!hasBareNumber || Headings.RateUnit(header![column]) != "")
            return column;
        file.Warnings.Add(new(header[column].Position, "the bandwidths have no unit, so they are not used",
            "Put it in the heading, as in bandwidth (Mbit/s), or in each cell."));
        return null;
    }
}
