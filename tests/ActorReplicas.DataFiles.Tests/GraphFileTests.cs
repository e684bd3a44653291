using System.Text;

namespace ActorReplicas.DataFiles.Tests;

public class GraphFileTests
{
    internal const string GraphMl = """
        <?xml version="1.0" encoding="utf-8"?>
        <!DOCTYPE graphml SYSTEM "graphml.dtd">
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
          <key id="d0" for="node" attr.name="label"/><key id="d1" for="edge" attr.name="label"/>
          <graph edgedefault="directed">
            <edge source="n3" target="n0"><data key="d1">fibre</data></edge>
            <node id="n0"><data key="d0">Zürich &amp; Co</data></node>
            <node id="n1"><data key="d0">None</data></node>
            <node id="n2"><data key="d0"><![CDATA[None]]></data></node>
            <node id="n3"><data key="d0">None-2</data></node>
            <node id="4"/>
            <edge source="n0" target="n1"/><edge source="n1" target="n0"/><edge source="n2" target="n2"/>
          </graph>
        </graphml>
        """;

    internal const string Gml = """
        Creator "someone" # a comment
        graph
        [
          label "not a node"
          node [ id 0 label "Z&#252;rich &amp; Co" graphics [ x -1.5E3 label "]" ] ]
          node [ id 1 label "None" ] node [ label "None" id 2 ]
          node [ id 3 name "None-2" ] node [ id 4 label "" ] node [ id 5 isGroup 1 ]
          edge [ source 3 target 0 ] edge [ source 0 target 1 ] edge [ source 1 target 0 ] edge [ source 2 target 2 ]
        ]
        """;

    private const string Drawn = "Zürich & Co|None|None-3|None-2|4 0-1 0-3";

    [Theory]
    [InlineData(GraphMl)]
    [InlineData(Gml)]
    public void Both_formats_give_the_same_graph_however_they_are_saved(string text)
    {
        var utf8 = Encoding.UTF8.GetBytes(text);
        byte[][] files =
        [
            utf8, OneFile.Gzip(utf8), [.. OneFile.Gzip(utf8[..50]), .. OneFile.Gzip(utf8[50..])], Encoding.Latin1.GetBytes(text),
            Encoding.BigEndianUnicode.GetBytes("\n" + text.ReplaceLineEndings("\r\n")),
        ];
        Assert.All(files, file => Assert.Equal(Drawn, new OneFile(file).DrawGraph()));
    }

    [Fact]
    public void A_declared_code_page_is_honoured()
    {
        var text = "<?xml version='1.0' encoding='windows-1250'?><graphml><graph><node id='Łódź'/></graph></graphml>";
        Assert.Equal("Łódź", new OneFile(CodePagesEncodingProvider.Instance.GetEncoding(1250).GetBytes(text)).DrawGraph());
    }

    [Fact]
    public void Drawn_labels_are_names_and_groups_are_not_nodes() => Assert.Equal("Oslo West|n0::n1 0-1", new OneFile("""
        <graphml xmlns:y="http://www.yworks.com/xml/graphml"><key id="d6" for="node" yfiles.type="nodegraphics"/><graph>
          <node id="n0" yfiles.foldertype="group"><data key="d6"><y:NodeLabel>Group</y:NodeLabel></data><graph>
            <node id="n0::n0"><data key="d6"><y:ShapeNode><y:NodeLabel hasText="false"/><y:NodeLabel>Oslo
              West<y:LabelModel><y:Smart/></y:LabelModel></y:NodeLabel></y:ShapeNode></data></node>
            <node id="n0::n1"/>
          </graph></node>
          <edge source="n0::n0" target="n0::n1"/>
        </graph></graphml>
        """).DrawGraph());

    [Theory]
    [InlineData("a b\nb  c\nb a\nc c", "a|b|c 0-1 1-2")]
    [InlineData("# comment\n% another\n\na\tb\t0.5\nb\tc # trunk", "a|b|c 0-1 1-2")]
    [InlineData("New York, Chicago\nChicago,\"Washington, \"\"DC\"\"\",3", "New York|Chicago|Washington, \"DC\" 0-1 1-2")]
    [InlineData("\"New York\" Chicago 1e3", "New York|Chicago 0-1")]
    [InlineData("sep=;\nOur links;;\n;;\nFrom;To;Cost\na;b;1,5\nb;c;2,5", "a|b|c 0-1 1-2")]
    [InlineData("a,New\u00A0York\nNew  York,b\u001b", "a|New York|b 0-1 1-2")]
    [InlineData("Id,Target,Source\n0,b,a", "a|b 0-1")]
    [InlineData("left right\n1 2\n2 3", "1|2|3 0-1 1-2")]
    [InlineData("u,v,weight\na,b,1", "a|b 0-1")]
    [InlineData("node1,node2\na,b", "a|b 0-1")]
    [InlineData("node1,node2\nnode2,node3", "node1|node2|node3 0-1 1-2")]
    [InlineData("a b {'weight': 1, 'kind': 'x'}\nb c {}", "a|b|c 0-1 1-2")]
    [InlineData("source target kind\na b fibre", "a|b 0-1")]
    public void Edge_lists_are_read_as_they_come(string text, string graph) => Assert.Equal(graph, new OneFile(text).DrawGraph());

    [Theory]
    [InlineData("", "f:1:1: the file holds no nodes")]
    [InlineData("a,b\nc\nb,d\n,e", "f:2:1: this row does not name two nodes", "f:4:1: this row")]
    [InlineData("New York Chicago", "f:1:10: 'Chicago' follows the two names")]
    [InlineData("a,b\nc,\"d", "f:2:3: this quoted text does not end")]
    [InlineData("digraph G {\na -> b\n}", "f:1:1: this is DOT, and DOT, Pajek, GEXF, Matrix Market and ION")]
    [InlineData("// map\n/* of us */ graph {\na -- b\n}", "this is DOT")]
    [InlineData("% map\n*Vertices 2\n1 a\n2 b", "this is Pajek")]
    [InlineData("m horizon +0\na contact +0 +60 1 2 1000", "this is an ION contact plan")]
    [InlineData("<svg/>", "f:1:1: this XML holds 'svg'")]
    [InlineData("graph [\n node [ id 1 ]", "f:1:7: the '[' opened here is never closed")]
    [InlineData("graph [ node [ id 1 ]\nnode [ id 1 ] node [ ] ]",
        "f:2:1: the id '1' is taken on line 1", "f:2:15: this node has no id")]
    [InlineData("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "f:2:1: this edge ends at '2'")]
    [InlineData("graph [ ]\ngraph [ ]", "f:2:1: the file holds a second graph")]
    [InlineData("<gexf/>", "f:1:1: this is GEXF")]
    [InlineData("\n<graphml><graph>\n</graphml>", "f:3:3: bad XML")]
    [InlineData("<graphml/>\n<graphml/>", "f:2:2: bad XML")]
    [InlineData("<graphml><graph>\n<edge source='a'/><hyperedge/></graph></graphml>",
        "f:2:1: this edge has no target", "f:2:19: a hyperedge")]
    [InlineData("<!DOCTYPE g [<!ENTITY e 'x'>]><graphml><graph><node id='&e;'/></graph></graphml>", "undeclared entity")]
    public void Mistakes_have_a_place_and_a_cause(string text, params string[] errors)
    {
        var refusal = OneFile.Refusal(() => new OneFile(text).Graph());
        Assert.All(errors, error => Assert.Contains(error, refusal));
    }

    [Fact]
    public void A_file_that_cannot_be_read_is_blamed_on_the_place_that_names_it()
    {
        Assert.StartsWith("main.conf:7:3: the file 'f' does not exist", Refusal(null));
        Assert.StartsWith("main.conf:7:3: 'f' is not a text file", Refusal([(byte)'P', (byte)'K', 3, 4, 0, 0]));
        Assert.StartsWith("main.conf:7:3: 'f' inflates past the limit of 32 MB", Refusal(OneFile.Gzip(new byte[33 << 20])));
        var packed = OneFile.Gzip("a b\nb c\nc d\n"u8.ToArray());
        for (var length = 2; length < packed.Length; length++)
            Assert.Contains("cut short or damaged", Refusal(packed[..length]));

        static string Refusal(byte[] bytes) => OneFile.Refusal(() => new OneFile(bytes).Graph());
    }

    [Theory]
    [InlineData("", "a b\n", 1_000_001, "1,000,000 edges")]
    [InlineData("a ", "b", 257, "256 characters in this name")]
    [InlineData("a b", " 1", 5_000, "10,000 characters on this line")]
    [InlineData("graph [", "a [", 100_000, "64 levels")]
    [InlineData("<graphml><graph><node><data>", "<a>", 100_000, "64 levels")]
    [InlineData("<graphml", " a=''", 50_001, "50,000 attributes")]
    public void Limits_are_enforced(string start, string repeated, int times, string limit) =>
        Assert.Contains($"more than {limit}",
            OneFile.Refusal(() => new OneFile(start + string.Concat(Enumerable.Repeat(repeated, times))).Graph()));

    [Fact]
    public void The_node_limit_is_exact()
    {
        Assert.Equal(5, new OneFile(Gml).Graph(maxNodes: 5).Nodes.Count);
        Assert.Contains("more than 4 nodes", OneFile.Refusal(() => new OneFile(Gml).Graph(maxNodes: 4)));
    }

    [Theory]
    [InlineData("latency (s),bandwith", "bandwith")]
    [InlineData("rtt_ms,speed_kbps", "rtt_ms speed_kbps")]
    [InlineData("latancy,weight", "latancy")]
    [InlineData("latency,delay", "")]
    [InlineData("weight,cost", "")]
    public void A_column_that_looks_like_a_quality_but_is_not_read_gets_a_warning(string headings, string unread)
    {
        var file = new OneFile($"from,to,{headings}\nx,y,10,20\ny,z,30,40");

        file.Graph();

        Assert.Equal(
            unread.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(heading => $"the column '{heading}' is not read"),
            file.Text.Warnings.Select(warning => warning.Message));
    }
}
