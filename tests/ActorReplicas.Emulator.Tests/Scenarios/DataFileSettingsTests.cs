using ActorReplicas.DataFiles;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Emulator.Tests.Scenarios;

public sealed class DataFileSettingsTests
{
    private static readonly Files Input = new()
    {
        ["in/links.csv"] = "x:y:z\na:b:c\nb:c:c\nb:d:e\n"u8.ToArray(),
        ["in/trace.txt"] = "a b 100000 160000\nb c 130000 190000\n"u8.ToArray(),
        ["in/old.txt"] = [.. "a b\nb caf"u8, 0xE9],
        ["in/log.csv"] = "time,replica,key\n130,b,k1\n90,a,k2\n"u8.ToArray(),
        ["in/dated.csv"] = "2024-01-01T10:00:00Z,b,k\n2024-01-01T10:01:00Z,z,k\n"u8.ToArray(),
    };

    [Theory]
    [InlineData("""topology { file = links.csv, separator = ":", columns { a = x, b = 2 }, ignore = [d] }""")]
    [InlineData("""topology.file { file = links.csv, separator = ":", header = true, columns { a = 1, b = 2 }, ignore = [d] }""")]
    public void The_note_says_how_a_topology_was_read(string text) => Assert.Contains(
        "Read links.csv as an edge list with columns { a = 1, b = 2 }, split at ':', under a header. It has 3 nodes and 2 links.",
        Parse(text).First.Notes);

    [Fact]
    public void A_sweep_reads_one_file_in_several_ways_and_its_paths_survive()
    {
        var file = Parse("""
            workload.kind = timed
            sweep.workload.contacts = [
              { file = trace.txt, time-unit = ms }
              { file = trace.txt, time-unit = ms, scan = 5s, columns { a = 1, b = 2, time = 3 } }
            ]
            """);

        Assert.Contains(file.ScenarioAt(0).Notes, note => note.EndsWith("2 contacts in 0:01:30."));
        Assert.Contains(file.ScenarioAt(1).Notes, note => note.EndsWith("2 contacts in 35s."));
        Assert.Contains("file = \"in/trace.txt\"", file.Command(point: 1));
        Assert.Contains("file = \"../in/trace.txt\"", ScenarioJson.Write(ScenarioJson.Of(file, 1), "out", []));
    }

    [Fact]
    public void A_guessed_encoding_is_a_warning_until_it_is_stated()
    {
        Assert.Contains("""topology { file = "old.txt", encoding = NAME }""",
            Assert.Single(Parse("topology.file = old.txt").Warnings).Fix);
        Assert.Empty(Parse("topology { file = old.txt, encoding = iso-8859-1 }").Warnings);
        Assert.Contains("guessed", Assert.Single(HoconDocument.Parse("include \"old.conf\"", "s.conf", new Files
        {
            ["old.conf"] = [.. "name = caf"u8, 0xE9],
        }).Warnings).Message);
    }

    [Theory]
    [InlineData("topology { file = links.csv, encoding = klingon }", "must be an encoding's IANA name")]
    [InlineData("topology { file = links.csv, separator = ab }", "must be one character")]
    [InlineData("topology { file = old.txt, scan = 1s }", "unknown key 'topology.scan'")]
    [InlineData("topology { file = links.csv, format = matrix, columns { a = 1, b = 2 } }", "cannot go with format = matrix")]
    [InlineData("workload { kind = timed, contacts { file = trace.txt, columns { a = 1, b = 2, end = 3 } } }", "must give a, b")]
    [InlineData("workload { kind = timed, contacts { header = true } }", "workload.contacts.file is missing")]
    public void A_wrong_option_is_refused(string text, string error) =>
        Assert.Contains(error, Assert.Throws<InputException>(() => Parse(text)).Message);

    [Fact]
    public void An_update_log_keeps_the_clock_of_the_run_or_of_the_contacts()
    {
        var contacts = new ContactTrace(null, [], default) { Origin = TimeSpan.FromSeconds(100) };

        Assert.Equal([(90, 0, "k2"), (130, 1, "k1")], Updates("log.csv"));
        Assert.Equal([(0, 0, "k2"), (30, 1, "k1")], Updates("log.csv", contacts));
        Assert.Equal([(0, 1, "k")], Updates("{ file = dated.csv, ignore = [z] }"));
        Assert.StartsWith("in/dated.csv:2:1: 'z' is not a replica",
            Assert.Throws<InputException>(() => Updates("dated.csv")).Message);
    }

    private static List<(double, int, string)> Updates(string value, ContactTrace contacts = null)
    {
        var context = new ScenarioContext(new(Input, new UserCode()), new Problems()) { Roster = new(["a", "b"]) };
        var root = (HoconObject)HoconDocument.Parse($"updates = {value}", "in/s.conf", Input).Resolve();
        var setting = new Setting(root["updates"], null, "updates", root.Position, context.Problems);
        var updates = DataFileSettings.ReadUpdates(setting, context, contacts);
        context.Problems.ThrowIfAny();
        return [.. updates.Select(update => (update.Time.TotalSeconds, update.Replica, update.Key))];
    }

    private static ScenarioFile Parse(string text) => ScenarioFile.Parse(text, "in/s.conf", new(Input, new UserCode()));

    private sealed class Files : Dictionary<string, byte[]>, IInputSource
    {
        public byte[] ReadFile(string path, long maxBytes) => this.GetValueOrDefault(path);

        public string Variable(string name) => null;
    }
}
