namespace ActorReplicas.DataFiles.Tests;

public class ContactFileTests
{
    [Theory]
    [InlineData("120 10 9\n140 9 10\n180 9 10\n140 9 x")]
    [InlineData("120\t10\t9\tA\tB\r\n140\t9\t10\tB\tA\r\n180\t9\t10\tB\tA\r\n140\t9\tx\tB\tC\r\n")]
    [InlineData("# office\nt,i,j\n180,9,10\n140,x,9\n140,9,10\n120,9,10\n120,9,10")]
    [InlineData("Contacts;;\ni;j;Time\n10;9;120\n9;10;140.0\n9;10;1.8e2\n9;\"x\";140")]
    [InlineData(",t,i,j\n0,120,10.0,9\n1,140,9,10\n2,180,9,10\n3,140,9,x")]
    [InlineData("5 CONN 9 10 up\n25 CONN x 9 up\n45 CONN 10 9 down\n45 conn 9 x DOWN\n65 CONN 9 10 up\n85 CONN 9 10 down")]
    public void Every_form_gives_the_same_trace(string text)
    {
        var file = new OneFile(text);
        Assert.Equal("9|10|x 9-10@0..40 9-x@20..40 9-10@60..80", file.DrawTrace());
        Assert.Equal([(0, 1), (0, 2)], file.Trace().Graph.Links);
        Assert.Equal(TimeSpan.FromSeconds(80), file.Trace().Duration);
    }

    [Theory]
    [InlineData("1 CONN a b up\n2 CONN a b up\n3.5 CONN a b down\n4 CONN a b down", "a|b a-b@0..2.5")]
    [InlineData("0 CONN a c down\n1 CONN a b up\n9 CONN b c up", "a|b|c a-b@0..8 b-c@8..8")]
    [InlineData("1 CONN a b up\n2 CONN a b up\n2 CONN a b down\n3 CONN a b down", "a|b a-b@0..2")]
    [InlineData("1 CONN a b down\n1 CONN a b up\n5 CONN a b down", "a|b a-b@0..0")]
    public void Unpaired_events_have_one_meaning_in_any_order(string text, string trace)
    {
        Assert.Equal(trace, new OneFile(text).DrawTrace());
        Assert.Equal(trace, new OneFile(string.Join('\n', text.Split('\n').Reverse())).DrawTrace());
    }

    [Fact]
    public void Contacts_cover_exactly_the_seconds_of_their_rows_in_any_order()
    {
        const string Columns = "columns { time = 1, a = 2, b = 3 }";
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var rows = Enumerable.Range(0, random.Next(1, 30))
                .Select(_ => (Time: 10 * random.Next(30), A: random.Next(2), B: random.Next(2, 4))).ToArray();
            var origin = rows.Min(row => row.Time) - 20;
            var expected = rows.SelectMany(r => Enumerable.Range(r.Time - 20 - origin, 20).Select(s => $"{r.A} {r.B} {s}"));
            var file = new OneFile(string.Join('\n', rows.Select(r => $"{r.Time} {r.A} {r.B}"))).With(Columns);
            var ((nodes, _), contacts, _) = file.Trace();
            var covered = contacts.SelectMany(c => Enumerable
                .Range((int)c.Start.TotalSeconds, (int)(c.End - c.Start).TotalSeconds)
                .Select(s => $"{nodes[c.A]} {nodes[c.B]} {s}"));
            Assert.Equal(expected.Distinct().Order(), covered.Order());
            Assert.DoesNotContain(contacts, c => contacts.Any(d => (d.A, d.B, d.Start) == (c.A, c.B, c.End)));

            random.Shuffle(rows);
            var shuffled = new OneFile(string.Join('\n', rows.Select(r => $"{r.Time},{r.B},{r.A}"))).With(Columns);
            Assert.Equal(file.DrawTrace(), shuffled.DrawTrace());
        }
    }

    [Theory]
    [InlineData("t i j", "f:1:1: the file holds no contacts")]
    [InlineData("2O 1 2\n40 1\n60 3 3\n80 1 2\n90 2 3\n99 2 1\n120 1 3\n140 1 3\n160 1 2\n180 2 3\n200 1 2\n220 1 3",
        "f:1:1: '2O' is not a time", "f:2:1: this row has 2 of the 3", "f:3:6: '3' is in contact")]
    [InlineData("20,,2\n1e14,1,2", "f:1:4: a name is missing", "f:2:1: '1e14' is past the limit")]
    [InlineData("1 CONN a b up\n2 CONN a b off\n3 a b", "f:2:12: 'off' is neither", "f:3:1: this is not a CONN row")]
    [InlineData("#N/A;1;2\n28.820;1;2", "f:1:1: '#N/A' is not a time", "f:2:1: the point in '28.820' could")]
    [InlineData("x CONN a b up", "f:1:1: 'x' is not a time")]
    [InlineData("1 a b\n2 c d\n3 e a", "f:3:3: there are more than 4 nodes")]
    public void Bad_rows_are_refused_together(string text, params string[] errors)
    {
        var lines = OneFile.Refusal(() => new OneFile(text).Trace(maxNodes: 4)).Split('\n');
        Assert.Equal(errors.Length, lines.Length);
        Assert.All(errors.Zip(lines), pair => Assert.StartsWith(pair.First, pair.Second));
    }

    [Fact]
    public void A_file_of_mistakes_stops_at_a_screenful()
    {
        var lines = OneFile.Refusal(() => new OneFile(string.Concat(Enumerable.Repeat("1 2\n", 1000))).Trace()).Split('\n');
        Assert.Equal("f:21:1: there are more mistakes from here on", lines[^1]);
    }
}
