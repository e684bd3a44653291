using System.Diagnostics;
using System.Text;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Tests;

public sealed class RunCommandTests : IDisposable
{
    private const string Faulty = """
        replicas = 6, runs = 4, network.latency { min = 1ms, max = 900ms }, sweep.protocol = [winfs, version-vector]
        faults { message-loss = 10.5%, session-termination = 5%, availability = 0.9, reordering = 5%, crashes = 20%, episode = 30s }
        workload { kind = timed, duration = 10 min, updates-per-hour = 200, syncs-per-hour = 200, items = 4 }
        """;

    private readonly Replicas _replicas = new();

    public void Dispose() => _replicas.Dispose();

    [Fact]
    public void The_result_is_the_same_across_processes_locales_jobs_and_tracing()
    {
        var expected = _replicas.Run(Faulty, "--json", "--jobs", "1").Out;

        Assert.Equal(expected, _replicas.Run(Faulty, "--json", "--jobs", "5").Out);
        Assert.Equal(expected, _replicas.Run(Faulty, "--json", "--trace", _replicas.PathOf("trace.jsonl")).Out);
        Assert.Equal(expected,
            Replicas.Finish(Replicas.Start(["run", _replicas.PathOf("scenario.conf"), "--json"], ("LC_ALL", "tr_TR.UTF-8"))).Out);

        // The libraries run under the host's culture, where the tool itself has none.
        System.Globalization.CultureInfo.CurrentCulture = new("sv-SE");
        Assert.Equal(expected, _replicas.Run(Faulty, "--json", "--jobs", "1").Out);
    }

    [Fact]
    public void An_override_wins_over_the_file_and_over_its_sweep()
    {
        var points = _replicas.Run("replicas = 2, sweep { replicas = [3, 4], topology = [star, ring] }", "--json", "--set",
            "replicas=5", "--runs", "2").Json["points"];

        Assert.Equal(["""{"topology":"star"}""", """{"topology":"ring"}"""],
            points.Select(point => point["parameters"].ToString(Newtonsoft.Json.Formatting.None)));
        Assert.All(points, point => Assert.Equal((5, 2), ((int)point["metrics"]["replicas"]["mean"], (int)point["runs"])));
    }

    [Fact]
    public void A_violation_comes_with_a_command_that_replays_it()
    {
        var outcome = _replicas.Run("runs = 3, workload.kind = rounds, sweep.faults.message-loss = [0%, 40%]", "--json", "--seed",
            "7", "--set", "flaws=[early-knowledge]");
        var violation = outcome.Json["points"][1]["violations"].Last;

        var replayed = Replicas.Call([.. ((string)violation["replay"]).Replace("'", "").Split(' ').Skip(1), "--json"]);

        Assert.Equal((1, 1), (outcome.Code, replayed.Code));
        Assert.Equal(violation["message"], replayed.Point["violations"].Last["message"]);
    }

    [Fact]
    public void The_table_shows_the_model_beside_the_observed_rate() => Assert.Matches(
        @"conflict-rate +0\.\d+ +0\.\d+ to 0\.\d+ +0\.083333 +(yes|no)\n",
        _replicas.Run("replicas = 2, runs = 3, workload { kind = events, events = 2000 }").Out);

    [Fact]
    public void The_trace_has_one_json_event_a_line()
    {
        _replicas.Run("replicas = [a, b], script = [{ do = put, replica = a, key = x, value = 1 }, { do = pull, replica = b, "
            + "from = a, lose = [x] }]", "--trace", _replicas.PathOf("t"));

        var lost =
            Assert.Single(File.ReadLines(_replicas.PathOf("t")).Select(JObject.Parse), line => (string)line["event"] == "lose");
        Assert.Equal(
            ("b", "a", "x", 2.0), ((string)lost["replica"], (string)lost["peer"], (string)lost["item"], (double)lost["time"]));
    }

    [Fact]
    public void Users_text_stays_text_in_spreadsheets_and_terminals()
    {
        var outcome =
            _replicas.Run("""name = "=cmd(\"[red]\u001b[2J\")", sweep.replicas = [2, 3]""", "--csv", _replicas.PathOf("out.csv"));

        var lines = File.ReadAllLines(_replicas.PathOf("out.csv"));
        Assert.StartsWith("scenario,sweep.replicas,runs,passed,digest,model-conflict-rate,replicas,replicas-low,", lines[0]);
        Assert.StartsWith("\"'=cmd(", lines[1]);
        Assert.DoesNotContain('\e', outcome.Out);
        Assert.Contains(@"[red]\u001b[2J", outcome.Out);
    }

    [Fact]
    public void Any_encoding_and_line_end_gives_the_same_result()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string Result(Encoding encoding, string lineEnd)
        {
            File.WriteAllText(
                _replicas.PathOf("map.txt"), "Zürich Málaga\nMálaga Tromsø\n".ReplaceLineEndings(lineEnd), encoding);
            File.WriteAllText(_replicas.PathOf("s.conf"),
                "name = Café\ntopology.file = map.txt\nworkload { kind = rounds, writers = [Tromsø] }\n".ReplaceLineEndings(
                    lineEnd), encoding);
            return Replicas.Call("run", _replicas.PathOf("s.conf"), "--json").Out;
        }

        var expected = Result(new UTF8Encoding(false), "\n");

        Assert.Contains("Café", expected);
        Assert.All([Result(Encoding.UTF8, "\r\n"), Result(Encoding.Unicode, "\r"), Result(Encoding.BigEndianUnicode, "\n"),
            Result(Encoding.GetEncoding(1252), "\r\n")],
            result => Assert.Equal(expected, result));
    }

    [Theory]
    [InlineData("--jobs must be a whole number", "--jobs", "0")]
    [InlineData("See replicas run --help", "--jsno")]
    [InlineData("--set:1:10: replicas must be", "--set", "replicas=x")]
    [InlineData("does not exist", "--csv", "no/such/folder.csv")]
    [InlineData("cannot be loaded", "--assembly", "missing.dll")]
    public void A_bad_option_exits_2_with_the_cause(string message, params string[] options)
    {
        var outcome = _replicas.Run("replicas = 2", options);

        Assert.Equal((2, ""), (outcome.Code, outcome.Out));
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void An_output_never_replaces_an_input()
    {
        var outcome = _replicas.Run("replicas = 2", "--csv", _replicas.PathOf("scenario.conf"));

        Assert.Equal((2, "replicas = 2"), (outcome.Code, File.ReadAllText(_replicas.PathOf("scenario.conf"))));
    }

    [Fact]
    public void An_interrupt_exits_130_and_leaves_files_as_they_were()
    {
        var (scenario, csv) = (_replicas.Write("long.conf", "workload { kind = events, events = 1000000000 }"),
            _replicas.Write("out.csv", "earlier"));
        var process = Replicas.Start(["run", scenario, "--csv", csv, "--trace", _replicas.PathOf("trace.jsonl")]);
        Assert.True(SpinWait.SpinUntil(() =>
            Directory.GetFiles(_replicas.Folder, "trace*").Any(file => new FileInfo(file).Length > 0), TimeSpan.FromMinutes(2)));

        // Not SIGINT, which a process started in the background inherits as ignored. One handler serves both.
        Process.Start("bash", ["-c", $"kill -TERM {process.Id}"]).WaitForExit();

        Assert.Equal(130, Replicas.Finish(process).Code);
        Assert.Equal([scenario, csv], Directory.GetFiles(_replicas.Folder).Order(StringComparer.Ordinal));
        Assert.Equal("earlier", File.ReadAllText(csv));
    }

    [Fact]
    public void A_scenario_names_a_protocol_of_ones_own_only_with_its_assembly()
    {
        const string Scenario = "protocol = ancestry, faults.message-loss = 20%, workload { kind = rounds, items = 2 }";

        Assert.Equal(2, _replicas.Run(Scenario).Code);
        Assert.Equal(0, _replicas.Run(Scenario, "--assembly", typeof(Ancestry.AncestryProtocol).Assembly.Location).Code);
    }
}
