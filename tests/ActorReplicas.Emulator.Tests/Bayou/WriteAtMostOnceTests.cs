using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Sync;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Steps;

namespace ActorReplicas.Emulator.Tests.Bayou;

public sealed class WriteAtMostOnceTests
{
    [Fact]
    public void A_sender_that_disregards_the_init_is_caught()
    {
        using var emulation = new Emulation(Emulate.File("""
            protocol = bayou, replicas = [office, laptop], bayou.schema = ["CREATE TABLE t (n)"]
            script = [
              { do = write, replica = office, update = ["INSERT INTO t VALUES (1)"] }
              { do = settle }
              { do = pull, replica = laptop, from = office, hold = true }
            ]
            """).First, seed: 1);

        var result = emulation.Await(async stage =>
        {
            await Play.Begin(stage);
            await Play.Perform(stage);
            await stage.TellFabric(
                fabric => fabric.Held[0] = fabric.Held[0] with { Messages = [new BayouInit(BayouKnowledge.Empty, [])] });
            var deliver = new MoveHeld(Move.Deliver, null, null, null, null, null);
            await deliver.Perform(stage);
            await deliver.Perform(stage);
            return await Play.End(stage);
        });

        Assert.Equal(["at-most-once"], result.Checks());
    }
}
