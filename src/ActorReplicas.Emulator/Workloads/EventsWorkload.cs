using ActorReplicas.Emulator.Driving;

namespace ActorReplicas.Emulator.Workloads;

/// <summary>The conflict-rate paper's workload: each event is an update or a sync, and ends before the next begins.</summary>
internal sealed record EventsWorkload(UpdateSettings Updates, int Events, double Ratio) : Workload(Updates)
{
    private static readonly TimeSpan BetweenEvents = TimeSpan.FromSeconds(1);

    public override async Task Play(Driver driver)
    {
        var updater = new Updater(driver, Updates);
        var partners = new Partners(driver, PrefersUnseen);
        var random = driver.Run.Random("events");
        var topology = driver.Scenario.Topology;
        for (var done = 1; done <= Events; done++)
        {
            if (random.Chance(Ratio / (Ratio + 1)))
            {
                await updater.Update();
            }
            else if (topology.LinkCount > 0)
            {
                var (initiator, partner) = topology.DrawLink(random);
                await driver.Sync(initiator, PrefersUnseen ? partners.For(initiator) : partner);
            }

            await driver.Wait(BetweenEvents);
            if (done % EventsBetweenTidyings == 0)
                await driver.Tidy((double)done / Events);
        }
    }
}
