using System.Text.RegularExpressions;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Reads a topology from GraphML, GML, networkx JSON, a matrix or an edge list.</summary>
internal static partial class GraphFile
{
    public static readonly string[] Formats = ["edges", "matrix", "node-link", "graphml", "gml"];

    public static Graph Read(DataText file, int maxNodes)
    {
        var builder = new GraphBuilder(file, maxNodes);
        var format = file.Options.Format ?? MarkedFormat(file);
        if (format is null or "edges" or "matrix")
            ReadTable(file, format, builder);
        else
            ReadDocument(file, format, builder);

        var graph = builder.Build();
        file.Count(graph);
        if (graph.Qualities.Values.Count(quality => quality.Latency is not null) is > 0 and var timed)
            file.Counts.Add($"the latency of {Words.Count(timed, "link")}");
        if (graph.Qualities.Values.Count(quality => quality.BitsPerSecond is not null) is > 0 and var rated)
            file.Counts.Add($"the bandwidth of {Words.Count(rated, "link")}");
        return graph;
    }

    private static string? MarkedFormat(DataText file)
    {
        if (file.Text.AsSpan().TrimStart() is ['<', ..])
            return "graphml";
        if (JsonStart().IsMatch(file.Text))
            return "node-link";
        OtherFormats.Refuse(file);
        return GmlStart().IsMatch(file.Text) ? "gml" : file.Extension is "gml" or "graphml" ? file.Extension : null;
    }

    private static void ReadTable(DataText file, string? format, GraphBuilder builder)
    {
        var table = Separators.Choose(file, columnsNeeded: 2, EdgeColumns.Merit);
        var mayBeMatrix = format == "matrix" || (format is null && file.Options.Columns.Count == 0);
        if (mayBeMatrix && MatrixShape.Of(table, file) is { } shape)
            MatrixReader.Read(table, shape, file, builder);
        else
            EdgeListReader.Read(table, file, builder);
    }

    private static void ReadDocument(DataText file, string format, GraphBuilder builder)
    {
        file.How.Add(format switch { "gml" => "GML", "graphml" => "GraphML", _ => "networkx JSON" });
        if (file.Options is { Columns.Count: > 0 } or { Separator: not null } or { Header: not null })
            throw new InputException(file.Start, $"{file.How[0]} has no columns, separator or header", "Remove those keys.");
        if (format == "gml")
            new GmlReader(file.Text, file.Path, builder).Read();
        else if (format == "node-link")
            NodeLinkReader.Read(file, builder);
        else if (file.Text.AsSpan().TrimStart() is ['<', ..])
            GraphMlReader.Read(file.Text, file.Path, builder);
        else
            throw new InputException(file.Start, "a GraphML file must be XML, and this one is not");
    }

    [GeneratedRegex(@"(?m)^[ \t]*graph\s*\[", RegexOptions.NonBacktracking)]
    private static partial Regex GmlStart();

    [GeneratedRegex(@"^\s*(\{|\[\s*[\[{])", RegexOptions.NonBacktracking)]
    private static partial Regex JsonStart();
}
