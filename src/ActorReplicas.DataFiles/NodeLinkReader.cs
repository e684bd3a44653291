using System.Globalization;
using ActorReplicas.Hocon;
using Newtonsoft.Json;

namespace ActorReplicas.DataFiles;

/// <summary>
/// Streams the node-link JSON of networkx and D3: a list of <c>nodes</c>, and one of <c>links</c> or <c>edges</c>.
/// </summary>
internal sealed class NodeLinkReader(JsonTextReader json, string path, GraphBuilder graph)
{
    private int _nodes;

    private SourcePosition Position => new(path, Math.Max(1, json.LineNumber), Math.Max(1, json.LinePosition));

    public static void Read(DataText file, GraphBuilder graph)
    {
        using var json = new JsonTextReader(new StringReader(file.Text));
        json.MaxDepth = DataLimits.Nesting;
        json.DateParseHandling = DateParseHandling.None;
        var reader = new NodeLinkReader(json, file.Path, graph);
        try
        {
            reader.ReadDocument();
        }
        catch (JsonException e)
        {
            var cause = e.Message.Split(" Path '")[0].TrimEnd('.');
            throw new InputException(reader.Position, $"bad JSON: {cause[..Math.Min(cause.Length, 200)]}");
        }
    }

    private void ReadDocument()
    {
        HashSet<string> lists = [];
        Next();
        foreach (var key in Keys())
        {
            if (key is not ("nodes" or "links" or "edges"))
                continue;
            if (json.TokenType != JsonToken.StartArray || !lists.Add(key == "nodes" ? key : "links"))
                throw NotNodeLink();
            while (Next() != JsonToken.EndArray)
                ReadEntry(isNode: key == "nodes");
        }
        if (lists.Count < 2)
            throw NotNodeLink();
        json.Read(); // Refuses whatever follows, such as a second document.
    }

    private void ReadEntry(bool isNode)
    {
        var position = Position;
        Dictionary<string, string?> values = [];
        foreach (var key in Keys().Where(key => key is "id" or "label" or "name" or "source" or "target"))
            values[key] = ReadText();

        // Where nodes have no ids, links name them by their places in the list.
        var id = Value("id") ?? _nodes.ToString(CultureInfo.InvariantCulture);
        _nodes += isNode ? 1 : 0;
        if (isNode)
            graph.AddNode(new(position, id) { Label = Value("label"), Name = Value("name") });
        else
            graph.AddEdge(Value("source"), Value("target"), position);

        string? Value(string key) => values.GetValueOrDefault(key);
    }

    /// <summary>A scalar's text. A list is a tuple, such as a grid's node (0, 1), and becomes 0-1.</summary>
    private string? ReadText()
    {
        if (json.TokenType == JsonToken.StartObject)
            throw NotNodeLink();
        if (json.TokenType != JsonToken.StartArray)
            return json.Value is null ? null : Convert.ToString(json.Value, CultureInfo.InvariantCulture);
        List<string?> parts = [];
        while (Next() != JsonToken.EndArray)
        {
            parts.Add(ReadText());
            if (parts.Count > DataLimits.NameLength)
                throw DataLimits.Exceeded(Position, DataLimits.NameLength, "characters in this name");
        }
        return string.Join('-', parts);
    }

    /// <summary>Stops at each value of the current object, and passes over whatever the caller leaves unread.</summary>
    private IEnumerable<string> Keys()
    {
        if (json.TokenType != JsonToken.StartObject)
            throw NotNodeLink();
        while (Next() == JsonToken.PropertyName)
        {
            var key = (string)json.Value!;
            Next();
            yield return key;
            json.Skip();
        }
    }

    private JsonToken Next()
    {
        while (json.Read())
        {
            if (json.TokenType != JsonToken.Comment)
                return json.TokenType;
        }
        throw new InputException(Position, "the JSON ends too early", "Check that the file is whole.");
    }

    private InputException NotNodeLink() => new(
        Position,
        "this JSON is not in the node-link form: one list of nodes, and one of links or edges, each entry an object",
        "Write it with networkx.node_link_data.");
}
