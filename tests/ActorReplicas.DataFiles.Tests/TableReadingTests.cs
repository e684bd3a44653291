using System.Text;
using System.Text.RegularExpressions;
using ActorReplicas.Hocon;
using CsCheck;

namespace ActorReplicas.DataFiles.Tests;

/// <summary>A table is read in its one plausible way, or refused with lines that each lead to a reading.</summary>
public class TableReadingTests
{
    [Theory]
    [InlineData("n,+L1 s,+L2 7\ns,+L2 e,+L3 4", "n,+L1|s,+L2|e,+L3 0-1 1-2")]
    [InlineData("Rack 1,Rack 2\nRack 2,Rack 3", "Rack 1|Rack 2|Rack 3 0-1 1-2")]
    [InlineData("a b 1,5\nb c 2,5", "a|b|c 0-1 1-2")]
    [InlineData("s;t1;1,5\ns;t2;2,5", "s|t1|t2 0-1 0-2")]
    [InlineData("a,b,x;y\nb,c,x;z", "a|b|c 0-1 1-2")]
    [InlineData("0,a,b\n1,b,c", "a|b|c 0-1 1-2")]
    [InlineData("L1 a b\nL2 b c", "a|b|c 0-1 1-2")]
    [InlineData("fibre,a,b\nfibre,b,c", "a|b|c 0-1 1-2")]
    [InlineData(",u,v\n0,7,8\n1,8,9", "7|8|9 0-1 1-2")]
    [InlineData(",0,1\n0,a,b\n1,b,c", "a|b|c 0-1 1-2")]
    [InlineData("link,left,right\n1,7,8\n2,8,9", "7|8|9 0-1 1-2")]
    [InlineData("#,from,to\n1,7,8\n2,8,9", "7|8|9 0-1 1-2")]
    [InlineData("1 1 2\n2 1 3\n3 2 3\n4 3 4", "1|2|3|4 0-1 0-2 1-2 2-3")]
    [InlineData("1 2 5\n2 3 7\n3 1 9", "1|2|3 0-1 0-2 1-2")]
    [InlineData("Ends,,Values\nfrom,to,latency\na,b,1\nb,c,2", "a|b|c 0-1 1-2")]
    [InlineData("1.000e+00 2.000e+00\n2 1.2e+01", "1|2|12 0-1 1-2")]
    [InlineData("r1,r2\nr3,r4", "r1|r2|r3|r4 0-1 2-3")]
    [InlineData("from,to\na,b\nfrom,to\nb,c", "a|b|c 0-1 1-2")]
    [InlineData("Jos\u00e9,a\nJose\u0301,b\u200B\n\uFEFFb,a", "Jos\u00e9|a|b 0-1 0-2 1-2")]
    [InlineData("\u1112\u1161\u11AB,a\n\uD55C,b", "\uD55C|a|b 0-1 0-2")]
    [InlineData("0 1 1\n1 0 0\n1 0 0", "1|2|3 0-1 0-2")]
    [InlineData(",5,7\n5,,9\n7,9,", "1|2|3 0-1 0-2 1-2")]
    [InlineData(",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0", "a|b|c 0-1 0-2")]
    [InlineData(",0,1,2\n0,0,1,1\n1,1,0,0\n2,1,0,0", "0|1|2 0-1 0-2")]
    [InlineData("a b c\na 0 1 1\nb 1 0 0\nc 1 0 0", "a|b|c 0-1 0-2")]
    [InlineData("  4 5 6\n4 0 1 1\n5 1 0 0\n6 1 0 0", "4|5|6 0-1 0-2")]
    [InlineData("x,y,z\n0,1,1\n1,0,0\n1,0,0", "x|y|z 0-1 0-2")]
    [InlineData("a,0,1,1\nb,1,0,0\nc,1,0,0", "a|b|c 0-1 0-2")]
    [InlineData("Source,a,b,c\nb,4\nc,5,-\nd,,,6", "a|b|c|d 0-1 0-2 2-3")]
    [InlineData("""{"graph": {"nodes": 2}, "links": [{"source": 1, "target": "b", "w": NaN}],""" + "\n"
        + """ "nodes": [{"id": 1, "name": "a"}, {"id": "b", "pos": [1, 2]}, {"id": [0, 1]}]}""", "a|b|0-1 0-1")]
    [InlineData("""{"nodes": [{"name": "a"}, {"name": "b"}], "edges": [{"source": 0, "target": 1}]}""", "a|b 0-1")]
    public void A_topology_with_one_plausible_reading_is_read(string text, string graph) =>
        Assert.Equal(graph, new OneFile(text).DrawGraph());

    [Theory]
    [InlineData("server,tablet\ns,t1\ns,t2", "s|t1|t2 0-1 0-2", "server|tablet|s|t1|t2 0-1 2-3 2-4")]
    [InlineData("a,New York\nb,New York", "a|New York|b 0-1 1-2", "a,New|York|b,New 0-1 1-2")]
    [InlineData("L1,s,t1\nL2,s,t2", "L1|s|L2 0-1 1-2", "s|t1|t2 0-1 0-2")]
    [InlineData("1 2 3\n2 3\n3 4", "1|2|3|4 0-1 1-2 2-3")]
    [InlineData("0 1 2\n3 0 4\n3 6 0", "1|2|3 0-1 0-2 1-2", "0|1|3|6 0-1 0-2 2-3")]
    [InlineData(",s1,s2\nt1,1,0\nt2,0,1", "s1|s2|t1|t2 0-2 1-3", "1|0 0-1")]
    public void Each_line_that_a_doubtful_topology_offers_gives_its_reading(string text, params string[] graphs)
    {
        var file = new OneFile(text);
        Assert.Equal(graphs, Offers(() => file.Graph()).Select(options => file.With(options).DrawGraph()));
    }

    [Theory]
    [InlineData("a,b,latency,bandwidth\nx,y,20,256 kbit/s\ny,z,,1 MB/s\nz,x,1.5s", "", "20/256000 1500/ /8000000")]
    [InlineData("from;to;Latency (s);bandwidth_mbps\nx;y;0,5;2\ny;x;1,5;4", "", "1000/3000000")]
    [InlineData("x y 7\ny z 9", "columns { a = 1, b = 2, latency = 3 }", "7/ 9/")]
    [InlineData("x y 7\ny z 9", "", "")]
    [InlineData("region,x,y,z\nx,0,210,\ny,200,0,1\nz,,1,0", "", "205/ 1/")]
    [InlineData("region,x,y\nx,0,1\ny,1,0", "", "")]
    public void Links_have_the_latency_and_bandwidth_that_the_file_gives(string text, string options, string qualities) =>
        Assert.Equal(qualities, string.Join(' ', new OneFile(text).With(options).Graph().Qualities.OrderBy(link => link.Key)
            .Select(link => FormattableString.Invariant($"{link.Value.Latency?.TotalMilliseconds}/{link.Value.BitsPerSecond}"))));

    [Theory]
    [InlineData("x y 7", "columns { a = 1, b = 2, bandwidth = 3 }", "f:1:5: '7' is not a bandwidth")]
    [InlineData("from,to,latency\nx,y,-3", "", "f:2:5: '-3' is not a latency")]
    [InlineData("from;to;latency\nx;y;1,500", "", "f:2:5: the comma in '1,500' could")]
    [InlineData("p,q\nx,y", "columns { a = p, b = r }", "no column is headed 'r'. The headings are 'p' and 'q'.")]
    [InlineData("p,q\nx,y", "columns { a = p, b = 1 }", "a and b are the same column")]
    [InlineData(",a,b\na,0,1,1\nb,1,0", "", "f:2:7: this row is longer")]
    [InlineData(",a,b\na,0,2\nb,2,0\nTotal,2,2", "", "f:4:1: 'Total' does not look like a node")]
    [InlineData("graph [ node [ id 1 ] ]", "header = true", "GML has no columns")]
    [InlineData("""{"nodes": [{"id": 1}], "adjacency": [[]]}""", "", "not in the node-link form")]
    [InlineData("""{"nodes": [{"id": 1}], "links": [""", "", "ends too early")]
    public void A_topology_that_does_not_fit_its_reading_is_refused(string text, string options, string error) =>
        Assert.Contains(error, OneFile.Refusal(() => new OneFile(text).With(options).Graph()));

    [Theory]
    [InlineData("1 2 1000 1300\n1 3 2000 2100\n2 1 1200 1400", "", "1|2|3 1-2@0..400 1-3@1000..1100")]
    [InlineData("1\t2\t1000\t1000\t1\t0\n1\t3\t1000\t1100\t1\t0\n1\t2\t1100\t1150\t2\t100\n3\t2\t1200\t1300\t1\t0", "",
        "1|2|3 1-2@0..20 1-3@0..100 1-2@100..150 2-3@200..300")]
    [InlineData("start,end,p,q\n0,70,t,s\n30,90,u,s", "", "s|t|u s-t@0..70 s-u@30..90")]
    [InlineData("a,b,time,duration (min)\nx,y,5,2", "", "x|y x-y@0..120")]
    [InlineData("a,b,start,length\n1,2,5,7", "", "1|2 1-2@0..7")]
    [InlineData("# a b start duration\n1 2 5 7", "", "1|2 1-2@0..7")]
    [InlineData("1 2 1400000000\n1 3 1400000600", "", "1|2|3 1-2@0..20 1-3@600..620")]
    [InlineData("1 2 1400000000000\n1 3 1400000600500", "", "1|2|3 1-2@0..20 1-3@600.5..620.5")]
    [InlineData("time_ms,i,j\n0,1,2\n60000,1,3", "", "1|2|3 1-2@0..20 1-3@60..80")]
    [InlineData("0 a b\n60000 a c", "time-unit = ms", "a|b|c a-b@0..20 a-c@60..80")]
    [InlineData("0 100 1 2\n1 160 1 3\n2 400 2 3", "", "1|2|3 1-2@0..20 1-3@60..80 2-3@300..320")]
    [InlineData("2024-01-01T10:00:00Z,x,y\n2024-01-01T12:00:00+01:00,y,z", "", "x|y|z x-y@0..20 y-z@3600..3620")]
    [InlineData("2024-01-01 10:00:00 x y\n2024-01-01 10:01:00 y z", "", "x|y|z x-y@0..20 y-z@60..80")]
    [InlineData("# timestamp,user_a,user_b,rssi\n0,1,-1,0\n300,1,2,-80", "ignore = [-1]", "1|2 1-2@0..20")]
    [InlineData("time,a,b,state\n0,x,y,up\n90,x,y,down", "", "x|y x-y@0..90")]
    [InlineData("0 CONN 1 2 up\n10 CONN 2 1 up\n20 CONN 1 2 down\n30 CONN 1 2 up\n40 CONN 1 2 down\n99 CONN 2 1 down", "",
        "1|2 1-2@0..99")]
    public void A_trace_with_one_plausible_reading_is_read(string text, string options, string trace) =>
        Assert.Equal(trace, new OneFile(text).With(options).DrawTrace());

    [Theory]
    [InlineData("1 2 3", "1|2 1-2@0..20", "2|3 2-3@0..20")]
    [InlineData("0 x -1\n9 x y", "x|y x-y@0..20", "-1|x|y -1-x@0..20 x-y@9..29")]
    [InlineData("x y 0 50\nx y 10 90", "x|y x-y@0..90", "x|y x-y@0..100", "x|y x-y@0..30", "x|y x-y@0..20 x-y@40..60")]
    public void Each_line_that_a_doubtful_trace_offers_gives_its_reading(string text, params string[] traces)
    {
        var file = new OneFile(text);
        Assert.Equal(traces, Offers(() => file.Trace()).Select(options => file.With(options).DrawTrace()));
    }

    [Theory]
    [InlineData("a,b,start,end\nx,y,9,5", "f:2:7: this contact ends before it starts")]
    [InlineData("01/02/2024 10:00,x,y", "f:1:1: '01/02/2024 10:00' is not a time")]
    [InlineData("2024-01-01T10:00Z,x,y\n2024-01-01T11:00,x,y", "f:2:1: '2024-01-01T11:00' is in ISO 8601 without a zone")]
    [InlineData("1400000000,x,y\n1400000000000,x,y", "f:2:1: '1400000000000' is in milliseconds")]
    [InlineData("1\t2\t1 000\t1 300\n1\t3\t2 000\t2 100\n2\t3\t3 000\t3 600", "a '1', b '2', start '1 000' and end '1 300'")]
    [InlineData("45322.41666667,x,y", "looks like a spreadsheet's count of days")]
    [InlineData("1.39092E+12,x,y", "has lost its last digits")]
    [InlineData("a contact +0 +60 1 2 1000", "this is an ION contact plan")]
    public void A_doubtful_time_is_refused(string text, string error) =>
        Assert.Contains(error, OneFile.Refusal(() => new OneFile(text).Trace()));

    [Fact]
    public void No_order_of_a_trace_s_columns_is_misread()
    {
        string[] forms = ["t a b", "a b t", "a b t e", "t e a b", "n t a b", "n a b t", "n a b t e", "a b t d", "t a b d"];
        var read = 0;
        var epochs = Seeded.OneOf(0, 30_000, 1_400_000_000);
        Gen.Select(Seeded.OneOf(forms), Gen.Int[3, 40], Gen.Int[20, 200], epochs, Gen.Bool, Gen.UInt)
            .Check(300, drawn =>
            {
                var (form, nodes, count, epoch, isSorted, seed) = drawn;
                var random = new PCG(1, seed);
                var rows = Enumerable.Range(0, count).Select(_ => (
                    A: 1 + (int)random.Next((uint)nodes), Step: 1 + (int)random.Next((uint)nodes - 1),
                    Time: epoch + (int)random.Next(50_000), Length: 1 + (int)random.Next(600))).ToList();
                var text = string.Join('\n', rows.OrderBy(row => isSorted ? row.Time : row.A).Select((row, number) =>
                    string.Join(' ', form.Split(' ').Select(role => role switch
                    {
                        "a" => row.A,
                        "b" => 1 + ((row.A - 1 + row.Step) % nodes),
                        "t" => row.Time,
                        "e" => row.Time + row.Length,
                        "d" => row.Length,
                        _ => number,
                    }))));
                var isInterval = form.Contains('e') || form.Contains('d');
                var roles = form.Split(' ').Select((role, column) => role switch
                {
                    "t" => isInterval ? "start" : "time",
                    "e" => "end",
                    "d" => "duration",
                    _ => role,
                } + $" = {column + 1}");
                var columns = $"columns {{ {string.Join(", ", roles.Where(role => role[0] != 'n'))} }}";
                var file = new OneFile(text);
                if (form.Contains('d'))
                {
                    Assert.Contains(columns, Offers(() => file.Trace()));
                    return;
                }
                Assert.Equal(file.With(columns).DrawTrace(), file.DrawTrace());
                read++;
            });
        Assert.InRange(read, 150, 300);
    }

    [Fact]
    public void A_few_hours_among_many_people_are_not_taken_for_the_nodes()
    {
        var rows = Enumerable.Range(0, 300)
            .Select(row => $"{100 + (row * 7 % 97)} {197 + (row % 89)} {row % 20} {(row % 20) + 2}");
        var file = new OneFile(string.Join('\n', rows));
        Assert.Contains("columns { a = 1, b = 2, start = 3, end = 4 }", Offers(() => file.Trace(maxNodes: 1000)));
    }

    [Fact]
    public void An_update_log_is_sorted_and_its_columns_are_found()
    {
        Assert.All(
            ["9 r2 k1\n5 r1 k2\n9 r1 k3", "key;Device;time_ms\nk1;r2;9000\nk2;r1;5000\nk3;r1;9000"],
            text => Assert.Equal(
                [(5.0, "r1", "k2"), (9, "r2", "k1"), (9, "r1", "k3")],
                new OneFile(text).Updates().Select(row => (row.Time.TotalSeconds, row.Replica, row.Key))));
        Assert.Contains("columns { key = 1, replica = 2, time = 3 }", Offers(() => new OneFile("7 r1 1400000000").Updates()));
    }

    [Fact]
    public void A_stray_byte_is_refused_at_its_place_and_a_guessed_encoding_is_warned_of()
    {
        Assert.StartsWith("f:2:4: the file is read as utf-8, in which 0xE9",
            OneFile.Refusal(() => new OneFile([.. "Né,a\r\na,b"u8, 0xE9, (byte)'\n']).Graph()));

        var russian = new OneFile(TextEncoding.Named("windows-1251").GetBytes("a,b\nb,Омск"));
        russian.Graph();
        Assert.StartsWith("f:2:3: the file is not UTF-8", Assert.Single(russian.Text.Warnings).ToString());

        var stated = russian.With("encoding = windows-1251");
        Assert.Equal("a|b|Омск 0-1 1-2", stated.DrawGraph());
        Assert.Empty(stated.Text.Warnings);
        Assert.Equal("é|b 0-1", new OneFile([.. Encoding.UTF8.Preamble, .. "é,b"u8]).With("encoding = windows-1251").DrawGraph());
    }

    private static List<string> Offers(Func<object> read) =>
        [.. Regex.Matches(OneFile.Refusal(read), """add: key \{ file = "f", (.*) \}""").Select(match => match.Groups[1].Value)];
}
