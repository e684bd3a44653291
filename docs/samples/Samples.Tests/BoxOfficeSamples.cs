using ActorReplicas.Stepping;
using ActorReplicas.TestKit;
using Akka.Actor;
using Xunit.Abstractions;

namespace Samples;

public sealed record IsSeatFree;

public sealed record Book(string Customer);

public sealed class BoxOffice : ReceiveActor
{
    public BoxOffice(List<string> sold)
    {
        Receive<IsSeatFree>(_ => Sender.Tell(sold.Count == 0));
        Receive<Book>(booking => sold.Add(booking.Customer));
    }
}

/// <summary>Asks first and books afterwards, which leaves a gap for another agent.</summary>
public sealed class Agent : ReceiveActor
{
    public Agent(IActorRef boxOffice) => ReceiveAsync<string>(async customer =>
    {
        if (await boxOffice.Ask<bool>(new IsSeatFree()))
            boxOffice.Tell(new Book(customer));
    });
}

public sealed class BoxOfficeSamples(ITestOutputHelper output) : SteppingTestKit(output)
{
    [Fact]
    public void Some_seed_sells_the_seat_twice_and_replays()
    {
        var failure = Assert.Throws<SimulationException>(() => Simulation.ForSeeds(Sys, 100, SellTheLastSeat));

        Assert.ThrowsAny<Exception>(() => SellTheLastSeat(StartSimulation(failure.Seed)));
    }

    [Fact]
    public void An_expectation_steps_the_simulation()
    {
        var boxOffice = StartSimulation().ActorOf(Props.Create(() => new BoxOffice(new List<string>())), "box-office");

        boxOffice.Tell(new IsSeatFree());

        ExpectMsg(true);
    }

    private static void SellTheLastSeat(Simulation simulation)
    {
        List<string> sold = [];
        var boxOffice = simulation.ActorOf(Props.Create(() => new BoxOffice(sold)), "box-office");
        simulation.ActorOf(Props.Create(() => new Agent(boxOffice)), "web").Tell("first");
        simulation.ActorOf(Props.Create(() => new Agent(boxOffice)), "phone").Tell("second");

        simulation.RunUntilIdle();

        Assert.Single(sold);
    }
}
