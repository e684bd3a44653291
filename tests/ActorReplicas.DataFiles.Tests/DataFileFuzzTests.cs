using System.Text;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles.Tests;

public class DataFileFuzzTests
{
    [Theory]
    [InlineData(GraphFileTests.GraphMl)]
    [InlineData(GraphFileTests.Gml)]
    [InlineData("Links\nsource,target,weight\n\"a \"\"1\"\"\",b,1 # x\nb, c,{'w': 2}\n")]
    [InlineData("a b 1\n\"c d\"\tb\nb e\n")]
    [InlineData(",a,b,c\na,0,2,3\nb,2,0,\nc,3,,0\n")]
    [InlineData("0 1 1\n1 0 0\n1 0 0\n")]
    [InlineData("id;u;v;latency;bandwidth_mbps\n1;é;b;1,5;3\n2;b;c;2s;1 kB/s\n")]
    [InlineData("""{"nodes": [{"id": "a"}, {"id": [1, 2]}], "links": [{"source": "a", "target": [1, 2], "w": {"x": 1}}]}""")]
    public void A_damaged_topology_gives_a_sound_graph_or_a_placed_error(string sample) =>
        Fuzz(sample, file => AssertSound(file.Graph()));

    [Theory]
    [InlineData("i;j;t\n1;2;20\n2;\"x\";40.5\n1;2;4e1\n")]
    [InlineData("0 CONN 1 2 up\n5 CONN 2 3 up\n5 CONN 2 1 down\n9 CONN 2 3 down\n")]
    [InlineData("1 2 1000 1300 1\n1 3 2000 2100 1\n2 3 3000 3000 2\n")]
    [InlineData("start,duration,a,b\n2024-01-01T10:00:00Z,60,x,y\n2024-01-01 11:00:00+01:00,5,y,z\n")]
    public void A_damaged_trace_gives_sound_contacts_or_a_placed_error(string sample) => Fuzz(sample, file =>
    {
        var (graph, contacts, duration) = file.Trace();
        AssertSound(graph);
        Assert.Equal(TimeSpan.Zero, contacts[0].Start);
        Assert.Equal(contacts.OrderBy(c => (c.Start, c.A, c.B)), contacts);
        Assert.All(contacts, c => Assert.True(c.Start <= c.End && c.End <= duration && graph.Links.Contains((c.A, c.B))));
    });

    private static void AssertSound(Graph graph)
    {
        Assert.Distinct(graph.Nodes);
        Assert.Distinct(graph.Links);
        Assert.DoesNotContain("", graph.Nodes);
        Assert.All(graph.Links, link => Assert.True(link.A >= 0 && link.A < link.B && link.B < graph.Nodes.Count));
    }

    private static void Fuzz(string sample, Action<OneFile> read)
    {
        const int Files = 800;
        var random = new Random(1);
        var original = Encoding.UTF8.GetBytes(sample);
        var refused = 0;
        for (var i = 0; i < Files; i++)
        {
            var bytes = (i % 10 == 0 ? OneFile.Gzip(original) : original).ToList();
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(bytes.Count + 1);
                bytes.RemoveRange(at, Math.Min(random.Next(4), bytes.Count - at));
                var copied = original.Skip(random.Next(original.Length)).Take(random.Next(8));
                bytes.InsertRange(at, random.Next(4) == 0 ? [(byte)random.Next(256)] : copied);
            }
            try
            {
                read(new OneFile([.. bytes]));
            }
            catch (InputException e)
            {
                Assert.All(e.Errors, error => Assert.True(error.Position is { Line: > 0, Column: > 0 }, error.ToString()));
                refused++;
            }
        }
        Assert.InRange(refused, 20, Files - 5);
    }
}
