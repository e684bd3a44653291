using ActorReplicas.Stepping;
using ActorReplicas.TestKit;
using Akka.Actor;

namespace Orders.Tests;

public sealed class OrderSagaSamples(ITestOutputHelper output) : SteppingTestKit(output, Settings)
{
    private const string Settings = """
        akka.persistence.journal.plugin = akka.persistence.journal.inmem
        akka.persistence.snapshot-store.plugin = akka.persistence.snapshot-store.inmem
        akka.log-dead-letters = off
        """;

    [Fact]
    public void A_retry_that_races_with_a_cancellation_keeps_the_money()
    {
        var failure = Assert.Throws<SimulationException>(() => ScheduleSearch.Random(Sys, 5000, CancelWhileCharging));

        failure.WriteReport(Path.Combine(AppContext.BaseDirectory, "order.html"));
        Output!.WriteLine(failure.Message);
        Assert.InRange(failure.Deliveries.Count, 1, 14);
        Assert.IsType<Charge>(failure.Deliveries.Last(delivery => delivery.Recipient.Path.Name == "payments").Message);
        Assert.Throws<SimulationException>(() => ScheduleSearch.Replay(Sys, failure.Schedule!, CancelWhileCharging));
    }

    [Fact]
    public void A_final_refund_closes_the_gap() =>
        ScheduleSearch.Priority(Sys, 100, simulation => CancelWhileCharging(simulation, isRefundFinal: true, lossRate: 0.7));

    [Fact]
    public void A_crashed_saga_takes_up_where_it_was()
    {
        var simulation = StartSimulation(seed: 1);
        var payments = CreateTestProbe();
        var warehouse = simulation.ActorOf(Props.Create(() => new Warehouse(new HashSet<string>())), "warehouse");
        var saga = simulation.ActorOf(Props.Create(() => new OrderSaga("book", warehouse, payments)), "saga");
        saga.Tell(new PlaceOrder());
        payments.ExpectMsg<Charge>(cancellationToken: TestContext.Current.CancellationToken);

        simulation.Faults.Crash(saga);
        simulation.Faults.Restart(saga);

        payments.ExpectMsg<Charge>(cancellationToken: TestContext.Current.CancellationToken);
        Assert.Equal(TimeSpan.Zero, simulation.Now);
    }

    private void CancelWhileCharging(Simulation simulation) =>
        CancelWhileCharging(simulation, isRefundFinal: false, lossRate: 0.2);

    private void CancelWhileCharging(Simulation simulation, bool isRefundFinal, double lossRate)
    {
        HashSet<string> paid = [];
        HashSet<string> shipped = [];
        simulation.Faults.Drop(delivery => delivery.Message is Charged, lossRate);
        var warehouse = simulation.ActorOf(Props.Create(() => new Warehouse(shipped)), "warehouse");
        var payments = simulation.ActorOf(Props.Create(() => new Payments(paid, isRefundFinal)), "payments");
        var saga = simulation.ActorOf(Props.Create(() => new OrderSaga("book", warehouse, payments)), "saga");

        // The customer loses patience just when the saga does.
        simulation.Faults.Delay(delivery => delivery.Message is CancelOrder, OrderSaga.Patience);
        saga.Tell(new PlaceOrder());
        saga.Tell(new CancelOrder());
        simulation.RunUntilIdle();

        Assert.True(paid.SetEquals(shipped), "The customer has paid for an order that was not shipped.");
    }
}
