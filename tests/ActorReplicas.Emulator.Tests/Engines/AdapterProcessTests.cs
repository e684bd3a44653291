using System.Diagnostics;
using System.Globalization;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Engines;
using ActorReplicas.Protocols;
using ActorReplicas.Scenarios;
using ActorReplicas.Search.Stress;

namespace ActorReplicas.Emulator.Tests.Engines;

/// <summary>The adapters here are shell scripts. Each leaves a file that is named for its process id.</summary>
public sealed class AdapterProcessTests : IDisposable
{
    private const string ShowsNothing = """echo '{"items":{}}'""";
    private const string Greeting = """{"name":"shell","reads":"winner"}""";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("replicas adapter ");
    private Adapter _adapter;

    private List<int> Started =>
        [.. _folder.GetFiles("*.pid").Select(file => int.Parse(file.Name[..^4], CultureInfo.InvariantCulture))];

    public void Dispose()
    {
        _adapter?.Dispose();
        _folder.Delete(recursive: true);
    }

    [Theory]
    [InlineData("exit 7", "exited with code 7")]
    [InlineData("echo loading...", "which is not a JSON object")]
    [InlineData("echo '[1]'", "which is not a JSON object")]
    [InlineData("""printf '{"items":{}}\n{}\n'""", "several lines for one request")]
    [InlineData("""echo '{"items":{"x":1}}'""", "a list of values for each key")]
    [InlineData("exec cat /dev/zero", "a line of over 64 MB")]
    public void An_adapter_that_misbehaves_gets_its_error_and_is_ended(string onRead, string error)
    {
        var file = With($"echo last words >&2; {onRead}");

        var message = Assert.Throws<RunAbortedException>(() => Run(file)).Message;

        Assert.Contains(error, message);
        Assert.Contains("""Its last request: {"do":"read","replica":"r1",""", message);
        Assert.EndsWith("last words", message);
        Assert.False(IsRunning(Assert.Single(Started)));
    }

    [Fact]
    public void An_adapter_that_stalls_is_ended()
    {
        var file = With("read -r never", patience: TimeSpan.FromSeconds(1));

        Assert.Contains("gave no answer for", Assert.Throws<RunAbortedException>(() => Run(file)).Message);
        Assert.DoesNotContain(Started, IsRunning);
    }

    [Fact]
    public void A_greeting_must_say_what_a_read_shows()
    {
        var file = With(ShowsNothing, greeting: """{"name":"shell"}""");

        Assert.Contains("winner or siblings", Assert.Throws<RunAbortedException>(() => Run(file)).Message);
        Assert.False(IsRunning(Assert.Single(Started)));
    }

    [Theory]
    [InlineData("casual", "causal")]
    [InlineData("supercedes", "supersedes")]
    public void A_misspelt_promise_is_refused(string written, string meant)
    {
        var file = With(ShowsNothing, greeting: $$"""{"name":"shell","reads":"winner","version":2,"{{written}}":true}""");

        Assert.Contains($"'{written}'. Did you mean {meant}?", Assert.Throws<RunAbortedException>(() => Run(file)).Message);
    }

    [Fact]
    public void A_program_that_does_not_exist_is_named()
    {
        _adapter = new Adapter($"'{_folder.FullName}/missing' --flag", TimeSpan.FromSeconds(30));
        var file = Emulate.File("protocol = engine, replicas = 1", new UserCode(_adapter));

        Assert.Contains("missing' cannot be started", Assert.Throws<RunAbortedException>(() => Run(file)).Message);
    }

    [Fact]
    public void One_process_serves_all_the_runs_of_a_job_and_is_ended_after_them()
    {
        Assert.True(Run(With(ShowsNothing, "runs = 5")).Passed);
        Assert.True(IsRunning(Assert.Single(Started)));

        _adapter.Dispose();

        Assert.False(IsRunning(Started[0]));
    }

    [Theory]
    [InlineData("""echo '{"items":{"x":[1]}}'""", "no-invented-value", "shows 1")]
    [InlineData("""echo '{"error":"disk full"}'""", "protocol-error", "disk full")]
    public void A_failure_is_confirmed_in_a_fresh_process(string onRead, string check, string message)
    {
        var violation = Run(With(onRead)).Points[0].Violations[0].Violation;

        Assert.Equal(check, violation.Check);
        Assert.Contains(message, violation.Message);
        Assert.Equal([false, true], Started.Select(IsRunning).Order());
    }

    [Fact]
    public void A_failure_that_a_fresh_process_lacks_is_reported_as_the_first_difference()
    {
        var file = With($$$"""if [ -e seen ]; then {{{ShowsNothing}}}; else touch seen; echo '{"items":{"x":[1]}}'; fi""");

        var violation = Assert.Single(Run(file).Points[0].Violations).Violation;

        Assert.Equal("determinism", violation.Check);
        Assert.Contains("failed no-invented-value, but not in a fresh process", violation.Message);
        Assert.EndsWith("once:    {\"items\":{\"x\":[1]}}\nthen:    {\"items\":{}}", violation.Message);
    }

    [Fact]
    public void Stress_notices_state_that_outlives_a_reset()
    {
        var file = With("""reads=$((reads + 1)); echo '{"items":{"x":['$reads']}}'""");

        var failure = Assert.Single(new StressTest(file, SeedTrial.Locally(jobs: 1)).Run([1]).Failures);

        Assert.Equal("determinism", failure.Violation.Check);
        Assert.Contains("The first difference is in its reply to request 3.", failure.Violation.Message);
    }

    [Fact]
    public void Items_in_the_reply_to_an_input_stand_for_the_read_after_it_and_are_checked()
    {
        var file = With("exit 7", otherwise: """{"items":{"x":[1]}}""");

        Assert.Equal("no-invented-value", Run(file).Points[0].Violations[0].Violation.Check);
    }

    [Theory]
    [InlineData("""{"done":true}""", true)]
    [InlineData("""{"done":true,"close":false}""", false)]
    public void An_end_is_closed_unless_its_reply_declines(string reply, bool isClosed)
    {
        var file = With(ShowsNothing, "replicas = 2, script = [{ do = pull, replica = r1, from = r2 }]", otherwise: reply);

        var closes = Emulation.Run(file.First, seed: 1).Exchanges.Where(line => line.StartsWith("""{"do":"close","""));

        Assert.Equal(isClosed, closes.Any(line => line.Contains("\"r1\"") && line.EndsWith("\"session\":1}")));
    }

    [Fact]
    public void A_scenario_alone_starts_no_program() => Assert.Contains("--engine", Emulate.Mistakes("protocol = engine"));

    [Theory]
    [InlineData("node  my.mjs", "node", "my.mjs")]
    [InlineData("""node "a b"/c.mjs '$HOME; "x"' "" """, "node", "a b/c.mjs", "$HOME; \"x\"", "")]
    public void A_command_is_split_at_spaces_outside_quotes(string command, params string[] words) =>
        Assert.Equal(words, CommandWords.Split(command));

    [Theory]
    [InlineData(" ")]
    [InlineData("node 'my.mjs")]
    public void An_empty_command_or_an_open_quote_is_refused(string command) =>
        Assert.Throws<UsageException>(() => new Adapter(command, TimeSpan.FromSeconds(1)));

    private static ScenarioResult Run(ScenarioFile file) => new Runner(Runner.Locally(jobs: 1)).Run(file);

    private static bool IsRunning(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return !process.HasExited;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private ScenarioFile With(
        string onRead, string settings = "", string greeting = Greeting, string otherwise = "{}", TimeSpan? patience = null)
    {
        var script = Path.Combine(_folder.FullName, "adapter.sh");
        File.WriteAllText(script, $$"""
            cd '{{_folder.FullName}}'
            : > $$.pid
            while read -r request; do
              case $request in
                *'"hello"'*) echo '{{greeting}}' ;;
                *'"read"'*) {{onRead}} ;;
                *'"save"'*) echo '{"stored":0}' ;;
                *) echo '{{otherwise}}' ;;
              esac
            done
            """);
        _adapter = new Adapter($"sh '{script}'", patience ?? TimeSpan.FromSeconds(30));
        return Emulate.File($"protocol = engine, replicas = 1\n{settings}", new UserCode(_adapter));
    }
}
