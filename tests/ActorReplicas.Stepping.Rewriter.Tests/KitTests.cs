using System.Xml.Linq;
using ActorReplicas.TestKit;
using Akka.Actor;

namespace ActorReplicas.Stepping.Rewriter.Tests;

public sealed class KitTests : SteppingTestKit
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    [Fact]
    public void An_expectation_steps_for_as_much_virtual_time_as_it_may_wait()
    {
        var simulation = StartSimulation(seed: 1);
        simulation.Faults.Delay(delivery => delivery.Recipient.Path.Name == "echo", 3 * Hour);
        var probe = CreateTestProbe();
        probe.Send(simulation.ActorOf(Scripted.Echo, "echo"), "late");

        probe.ExpectNoMsg(2 * Hour);
        Assert.Equal(2 * Hour, simulation.Now);
        probe.ExpectMsg("late", 2 * Hour);
        Assert.Equal(3 * Hour, simulation.Now);
    }

    [Fact]
    public void Expecting_nothing_fails_on_a_pending_reply_also_in_a_search()
    {
        var failure = Assert.Throws<SimulationException>(() => ScheduleSearch.Random(Sys, 1, simulation =>
        {
            simulation.ActorOf(Scripted.Echo, "echo").Tell("pending", TestActor);
            ExpectNoMsg(TimeSpan.Zero);
        }));

        Assert.Contains("Expected no messages", failure.Message);
    }

    [Fact]
    public void Several_messages_share_one_virtual_deadline()
    {
        var simulation = StartSimulation();
        simulation.ActorOf(Scripted.With(_ => Sys.Scheduler.ScheduleTellRepeatedly(Hour, Hour, TestActor, 1, null)), "ticker");

        Assert.Equal(5, ReceiveWhile(5.5 * Hour, message => message).Count);
        Assert.Equal(5.5 * Hour, simulation.Now);
    }

    [Fact]
    public void A_probe_still_waits_for_an_actor_outside_the_simulation()
    {
        StartSimulation();

        Sys.ActorOf(Scripted.Echo).Tell("real", TestActor);

        ExpectMsg("real");
    }

    [Fact]
    public void A_report_draws_each_step_and_escapes_its_text()
    {
        var simulation = StartSimulation(seed: 5);
        simulation.Faults.Drop(delivery => delivery.Recipient.Path.Name == "echo");
        simulation.ActorOf(Scripted.Relay(simulation.ActorOf(Scripted.Echo, "echo")), "relay").Tell("<b>");
        var failure = Assert.Throws<SimulationException>(() => simulation.RunUntil(() => false));
        var folder = Directory.CreateTempSubdirectory();

        failure.WriteReport(Path.Combine(folder.FullName, "failure.svg"));
        failure.WriteReport(Path.Combine(folder.FullName, "failure.html"));

        var texts = XDocument.Load(Path.Combine(folder.FullName, "failure.svg")).Descendants("{http://www.w3.org/2000/svg}text");
        Assert.Equal(
            ["relay", "echo", "0.000s", "<b>", "", "dropped: <b>", "The condition never came true: no message or timer is left."],
            texts.Skip(1).Select(text => text.Value));
        Assert.Contains("The seed 5 replays it.", File.ReadAllText(Path.Combine(folder.FullName, "failure.html")));
        folder.Delete(recursive: true);
    }
}
