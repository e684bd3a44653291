using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Streams GraphML. Nested graphs are flattened; a DTD is skipped, so no entity is expanded or fetched.</summary>
internal sealed partial class GraphMlReader(XmlReader xml, string path, GraphBuilder graph)
{
    private readonly Dictionary<string, bool> _keyIsLabel = [];
    private readonly IXmlLineInfo _lines = (IXmlLineInfo)xml;
    private int _graphs;

    private SourcePosition Position => new(path, _lines.LineNumber, Math.Max(1, _lines.LinePosition - 1));

    public static void Read(string text, string path, GraphBuilder graph)
    {
        CheckAttributeCount(text, path);
        var start = text.IndexOf('<');
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            LineNumberOffset = text.AsSpan(0, start).Count('\n'), // XML allows no space before its declaration; people do.
        };
        try
        {
            using var xml = XmlReader.Create(new StringReader(text[start..]), settings);
            new GraphMlReader(xml, path, graph).ReadDocument();
        }
        catch (XmlException e)
        {
            var cause = PlaceInMessage().Replace(e.Message[..Math.Min(e.Message.Length, 300)], "").TrimEnd('.');
            throw new InputException(new(path, Math.Max(1, e.LineNumber), Math.Max(1, e.LinePosition)), $"bad XML: {cause}");
        }
    }

    // XmlReader holds all of an element's attributes at once, and has no limit of its own. Each needs a '=' and none holds a '<'.
    private static void CheckAttributeCount(string text, string path)
    {
        foreach (var tag in text.AsSpan().Split('<'))
        {
            if (text.AsSpan(tag).Count('=') <= DataLimits.XmlAttributes)
                continue;
            var before = text.AsSpan(0, tag.Start.Value);
            var position = new SourcePosition(path, before.Count('\n') + 1, before.Length - before.LastIndexOf('\n'));
            throw DataLimits.Exceeded(position, DataLimits.XmlAttributes, "attributes here");
        }
    }

    [GeneratedRegex(@" Line \d+, position \d+\.$")]
    private static partial Regex PlaceInMessage();

    private void ReadDocument()
    {
        xml.MoveToContent();
        if (xml.LocalName == "gexf")
            throw OtherFormats.Refusal(Position, "GEXF");
        if (xml.LocalName != "graphml")
            throw new InputException(Position, $"this XML holds {InputError.Quote(xml.Name)} and is not GraphML");
        foreach (var element in Children())
        {
            if (element == "key")
                ReadKey();
            else if (element == "graph" && ++_graphs > 1)
                throw new InputException(Position, "the file holds a second graph", "Keep one graph in each file.");
            else if (element == "graph")
                ReadGraph();
        }
        xml.Read();
        xml.MoveToContent(); // Refuses whatever follows, such as a second document.
    }

    private void ReadKey()
    {
        var name = xml.GetAttribute("attr.name")?.ToUpperInvariant();
        if (name is "LABEL" or "NAME" && xml.GetAttribute("for") is null or "node" or "all" && xml.GetAttribute("id") is { } id)
            _keyIsLabel[id] = name == "LABEL";
    }

    private void ReadGraph()
    {
        foreach (var element in Children())
        {
            if (element == "node")
                ReadNode();
            else if (element == "edge")
                graph.AddEdge(xml.GetAttribute("source"), xml.GetAttribute("target"), Position);
            else if (element == "hyperedge")
                graph.Mistakes.Add(Position, "a hyperedge is not a link between two nodes", "Replace it with edges.");
        }
    }

    private void ReadNode()
    {
        var node = new DeclaredNode(Position, xml.GetAttribute("id"));
        foreach (var element in Children())
        {
            if (element == "data")
            {
                ReadData(node);
            }
            else if (element == "graph")
            {
                if (!node.IsGroup)
                {
                    node.IsGroup = true;
                    graph.AddNode(node);
                }
                ReadGraph();
            }
        }
        if (!node.IsGroup)
            graph.AddNode(node);
    }

    private void ReadData(DeclaredNode node)
    {
        if (!_keyIsLabel.TryGetValue(xml.GetAttribute("key") ?? "", out var isLabel))
            ReadDrawnLabel(node);
        else if (isLabel)
            node.Label = ReadText() is { Length: > 0 } label ? label : node.Label;
        else
            node.Name = ReadText();
    }

    // yEd keeps the label among the node's graphics.
    private void ReadDrawnLabel(DeclaredNode node)
    {
        foreach (var element in Children())
        {
            if (element == "NodeLabel" && string.IsNullOrEmpty(node.Label))
                node.Label = ReadText();
            else
                ReadDrawnLabel(node);
        }
    }

    private string ReadText()
    {
        var text = new StringBuilder();
        foreach (var type in Content())
        {
            if (type is XmlNodeType.Text or XmlNodeType.CDATA)
                text.Append(xml.Value);
        }
        return text.ToString().Trim();
    }

    private IEnumerable<string> Children() => Content().Where(type => type == XmlNodeType.Element).Select(_ => xml.LocalName);

    /// <summary>Stops at each thing directly in the current element, and passes over whatever the caller leaves unread.</summary>
    private IEnumerable<XmlNodeType> Content()
    {
        if (xml.IsEmptyElement)
            yield break;
        for (var depth = xml.Depth; xml.Read() && xml.Depth > depth;)
        {
            if (xml.Depth > DataLimits.Nesting)
                throw DataLimits.Exceeded(Position, DataLimits.Nesting, "levels of nesting");
            if (xml.Depth == depth + 1)
                yield return xml.NodeType;
        }
    }
}
