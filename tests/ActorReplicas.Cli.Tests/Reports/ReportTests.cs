using System.Xml.Linq;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Reports;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Cli.Tests.Reports;

public sealed class ReportTests : IDisposable
{
    private const string Faulty = """
        replicas = 5
        faults { message-loss = 20%, session-termination = 20%, availability = 80% }
        workload { kind = rounds, rounds = 4, updates-per-round = 3, items = 2 }
        """;

    private readonly Replicas _replicas = new();

    [Fact]
    public void The_story_says_who_sent_what_and_who_resolved_it() => Assert.StartsWith(
        """
        The story of seed 1:
          1s  a writes x = 1 (a:1)
          2s  b writes x = 2 (b:1)
          3s  a syncs with b
                b sends to a: x = 2 (b:1)
                a finds a conflict on x: 2 (b:1) against its own 1 (a:1)
                a resolves x to [1,2] (a:2)
                a sends to b: x = [1,2] (a:2)


        """,
        _replicas.Run(Samples.Conflict, "--story").Out);

    [Fact]
    public void A_step_has_the_state_that_it_led_to_even_in_the_middle_of_a_batch()
    {
        var data = Samples.Data(_replicas.Report(
            Samples.Conflict.Replace("{ do = sync", "{ do = put, replica = b, key = y, value = 3 }, { do = sync")));
        string ItemAtA(string sentence) => (string)data["lines"][(int)data["states"][
            (int)data["steps"][data.Sentences().FindIndex(told => told.StartsWith(sentence))]["states"][0]][0][1]];
        Assert.Equal("x = 1 (a:1)", ItemAtA("a finds a conflict"));
        Assert.Equal("x = [1,2] (a:2)", ItemAtA("a resolves x"));
    }

    [Fact]
    public void An_engines_state_is_what_each_replica_shows() => Assert.Contains(
        "x = 2", Samples.Data(_replicas.Report(Samples.Conflict, "--set", "protocol = timestamp"))["lines"].Values<string>());

    [Fact]
    public void Lanes_go_by_number_and_a_hub_has_a_lane_and_a_label()
    {
        var tablets = Enumerable.Range(1, 40).Select(number => $"t{number}").Order(StringComparer.Ordinal).ToList();
        var report = _replicas.Report($"replicas = [{string.Join(',', tablets)}, hub], script = [{{ do = settle }}]\n"
            + $"topology.links = [{string.Join(',', tablets.Select(tablet => $"[{tablet}, hub]"))}]");
        Assert.Equal(
            Enumerable.Range(1, 11).Select(number => $"t{number}").Append("hub"), Samples.Data(report)["lanes"].Values<string>());
        Assert.Contains("paint-order=\"stroke\">hub<", File.ReadAllText(report));
    }

    [Fact]
    public void A_sweep_over_protocols_tells_each_step_under_each()
    {
        const string Scenario = Samples.Conflict + "\nsweep.protocol = [winfs, timestamp]";
        Assert.Matches(
            @"3\. sync: between = \[a, b\]\n +winfs +b sends(.+\n)+ +\| b knowledge: .+\n"
                + @" +timestamp (.+\n)+ +\| a shows: x = 2\n +\| a written: x at 2s by b's clock\n",
            _replicas.Run(Scenario, "--story").Out);
        Assert.Contains("<li>a shows: x = 2</li>", File.ReadAllText(_replicas.Report(Scenario)));
    }

    [Fact]
    public void The_story_folds_the_settling_that_follows_a_failure() => Assert.Matches(
        @"Violation \(knowledge\).*\n.*replicas settle \(\d+ steps? folded\)\n +Violation \(convergence\)",
        _replicas.Run(Samples.LostData, "--story").Out);

    [Fact]
    public void The_story_does_not_mix_with_json() => Assert.Equal(2, _replicas.Run(Samples.Conflict, "--story", "--json").Code);

    [Fact]
    public void A_cut_comes_after_what_got_through()
    {
        var scenario =
            Samples.Conflict.Replace("{ do = sync, between = [a, b] }", "{ do = put, replica = a, key = y, value = 3 }")
            .Replace("replica = b, key = x, value = 2", "replica = a, key = z, value = 2")
            + "\nscript += { do = pull, replica = b, from = a, cut-after = 1 }";
        Assert.Matches(@"a sends to b: x = 1 .*\n.*Lost from a to b .*“complete”", _replicas.Run(scenario, "--story").Out);
    }

    [Fact]
    public void A_report_changes_no_result_and_is_the_same_each_time()
    {
        var first = File.ReadAllText(_replicas.Report(Faulty));
        Assert.Equal(
            _replicas.Run(Faulty, "--json").Out, _replicas.Run(Faulty, "--json", "--report", _replicas.PathOf("again.html")).Out);
        Assert.Equal(first, File.ReadAllText(_replicas.PathOf("again.html")));
        Assert.All([">lost<", ">cut<", ">outage<", ">conflict<", "Topology", "How updates spread"],
            part => Assert.Contains(part, first));
    }

    [Fact]
    public void A_run_on_a_store_is_shown_as_it_carried_on()
    {
        _replicas.Run(Samples.Conflict, "--store", _replicas.PathOf("store.db"));
        var data = Samples.Data(_replicas.Report(Samples.Conflict, "--store", _replicas.PathOf("store.db")));
        Assert.Equal("a writes x = 1 (a:3)", data.Sentences()[0]);
    }

    [Fact]
    public void Of_many_runs_the_first_that_fails_is_shown()
    {
        const string Scenario = "replicas = 3, runs = 30, flaws = [early-knowledge], workload { kind = rounds, rounds = 1 }, "
            + "sweep.faults.message-loss = [0%, 10%]";
        var seed = (int)_replicas.Run(Scenario, "--json").Json["points"][1]["violations"][0]["seed"];
        var report = _replicas.Report(Scenario);
        Assert.Contains($"One run: seed {seed}, faults.message-loss = 10%", File.ReadAllText(report));
        Assert.Contains(Samples.Data(report).Sentences(), sentence => sentence.StartsWith("Violation (knowledge)"));
    }

    [Fact]
    public void Expected_violations_pass_and_are_shown()
    {
        var report = _replicas.Report(Samples.LostData, "--set", "expect.violations = [knowledge, convergence, no-lost-update]");
        Assert.All(["as the scenario expects", "<p>knowledge (seed 1"], part => Assert.Contains(part, File.ReadAllText(report)));
    }

    [Theory]
    [InlineData(3000)]
    [InlineData(70_000)]
    public void A_late_violation_keeps_its_window_its_states_and_its_items_past(int events)
    {
        var report = _replicas.Report($$"""
            replicas = 3
            workload { kind = events, events = {{events}}, ratio = 0.2 }
            script = [
              { do = put, replica = r1, key = old, value = 1 }
              { time = {{events - 10}}s, do = expect, replica = r2, key = old, value = 2 }
            ]
            """);
        var data = Samples.Data(report);
        var (sentences, failure) = (data.Sentences(), data.Sentences().FindIndex(sentence => sentence.StartsWith("Violation")));
        Assert.Equal("r1 writes old = 1 (r1:1)", sentences[0]);
        Assert.InRange(failure, 900, 1100);
        Assert.All(data["steps"][failure - 500]["states"], state => Assert.True((int)state >= 0));
        Assert.Contains("are left out, except for some that concern", File.ReadAllText(report));
    }

    [Fact]
    public void Long_names_and_many_replicas_stay_under_five_megabytes()
    {
        var filler = new string('<', 150);
        var steps = Enumerable.Range(0, 450).Select(step => step % 3 == 2
            ? $"{{ do = sync, between = [r{1 + (step % 7)}, r{8 + (step % 11)}] }}"
            : $"{{ do = put, replica = r{1 + (step % 7)}, key = \"{step}{filler}\", value = \"{step}{filler}\" }}");
        var report = _replicas.Report($"replicas = 20, script = [{string.Join('\n', steps)}]");
        Assert.InRange(new FileInfo(report).Length, 100_000, 5_000_000);
        Assert.All(
            ["the rest of the run is left out", "8 other replicas"], part => Assert.Contains(part, File.ReadAllText(report)));
    }

    [Fact]
    public void A_sweep_has_the_models_curve_stacked_conflicts_and_a_log_axis() => Assert.All(
        ["The curves are the analytical model", "Conflicts by kind: replicas = 6", "workload.ratio (log scale)"],
        part => Assert.Contains(part, File.ReadAllText(_replicas.Report(Samples.Sweep))));

    [Theory]
    [InlineData("")]
    [InlineData("replicas = 1, workload { kind = events, events = 5 }")]
    [InlineData("topology.links = [[r1, r2], [r3, r4]], replicas = 5, workload.kind = rounds")]
    [InlineData("sweep.replicas = [3]")]
    [InlineData("workload.kind = rounds, sweep.replicas = [3, 3]")]
    [InlineData("workload.kind = rounds, sweep.network.latency = [0ms, 20ms, 1 min]")]
    [InlineData("workload.kind = rounds, runs = 2, sweep { topology = [star, ring], protocol = [winfs, version-vector] }")]
    [InlineData("workload.kind = rounds, expect.resolution-rounds = 1, sweep.seed = [-1, 0, 1]")]
    [InlineData(null)]
    public void Odd_scenarios_give_a_page_and_a_well_formed_picture(string scenario)
    {
        scenario ??= Samples.Spoiled(Samples.Hostile);
        Assert.DoesNotContain("NaN", File.ReadAllText(_replicas.Report(scenario)));
        _replicas.Run(scenario, "--report", _replicas.PathOf("main.svg"));
        Assert.Equal("svg", XElement.Load(_replicas.PathOf("main.svg")).Name.LocalName);
    }

    [Theory]
    [InlineData("winfs")]
    [InlineData("bayou")]
    public void The_spread_that_is_drawn_agrees_with_the_metric(string protocol)
    {
        var text =
            $"protocol = {protocol}, topology = list, workload {{ kind = rounds, rounds = 4, updates-per-round = 3, items = 2 }}";
        var scenario =
            ScenarioFile.Parse(text, "spread.conf", new ScenarioSources(LocalInput.Instance, new UserCode())).First;
        var updates = Rerun.Fill(new Recording(new RunOrder(0, scenario, 1)), default).Spread.Updates.ToList();
        Assert.Equal(Enumerable.Repeat(8, 12), updates.Select(times => times.Count));
        Assert.Equal(
            Emulation.Run(scenario, 1).Metrics[Metric.ConvergenceSeconds],
            updates.Average(times => (times[^1] - times[0]).TotalSeconds), 6);
    }

    public void Dispose() => _replicas.Dispose();
}
