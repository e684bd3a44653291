using System.Text.RegularExpressions;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Reads a topology from GraphML, GML or an edge list.</summary>
internal static partial class GraphFile
{
    public static Graph Read(IInputSource source, string path, SourcePosition namedAt, int maxNodes)
    {
        var text = DataFile.ReadText(source, path, namedAt);
        var extension = Path.GetExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path);
        var start = new SourcePosition(path, 1, 1);
        var graph = new GraphBuilder(maxNodes);
        if (text.AsSpan().TrimStart() is ['<', ..])
            GraphMlReader.Read(text, path, graph);
        else if (GmlStart().IsMatch(text) || extension.Equals(".gml", StringComparison.OrdinalIgnoreCase))
            new GmlReader(text, path, graph).Read();
        else if (extension.Equals(".graphml", StringComparison.OrdinalIgnoreCase))
            throw new InputException(start, "a GraphML file must be XML, and this one is not");
        else if (OtherFormatStart().IsMatch(text))
            throw new InputException(start, "this graph format is not supported", "Export it as GraphML, GML or an edge list.");
        else
            EdgeListReader.Read(text, path, graph);
        return graph.Build(start);
    }

    [GeneratedRegex(@"(?m)^[ \t]*graph\s*\[", RegexOptions.NonBacktracking)]
    private static partial Regex GmlStart();

    // JSON, Pajek, Matrix Market and DOT, which would otherwise pass for edge lists of nonsense.
    [GeneratedRegex(@"^\s*(\{|\[\s*[\[{]|\*[Vv]ertices|\*[Nn]etwork|%%MatrixMarket|(strict )?(di)?graph\b[^\n{]*\s*\{)",
        RegexOptions.NonBacktracking)]
    private static partial Regex OtherFormatStart();
}
