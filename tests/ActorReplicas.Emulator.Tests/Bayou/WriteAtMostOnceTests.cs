using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Sync;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Tests.Bayou;

public sealed class WriteAtMostOnceTests
{
    [Fact]
    public void A_sender_that_disregards_the_init_is_caught()
    {
        var result = Emulate.Drive("""
            protocol = bayou, replicas = [office, laptop], bayou.schema = ["CREATE TABLE t (n)"]
            script = [
              { do = write, replica = office, update = ["INSERT INTO t VALUES (1)"] }
              { do = settle }
              { do = pull, replica = laptop, from = office, hold = true }
            ]
            """, async driver =>
        {
            await new PlayScenario().Perform(driver);
            var init = (await driver.AskFabric(new GetHeld())).Flights.Single();
            await driver.TellFabric(
                new MoveFlight(Move.Deliver, init with { Messages = [new BayouInit(BayouKnowledge.Empty, [])] }));
            await driver.Quiet();
            await new MoveHeld(Move.Deliver, null, null, null, null, null).Perform(driver);
            return await new EndRun().Perform(driver);
        });

        Assert.Equal(["at-most-once"], result.Checks());
    }
}
