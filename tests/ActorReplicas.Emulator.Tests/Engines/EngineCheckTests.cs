using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Tests.Engines;

public sealed class EngineCheckTests
{
    private const string Put = "{ do = put, replica = a, key = x, value = 1 }\n";
    private const string Rival = "{ do = put, replica = b, key = x, value = 2 }\n";
    private const string Delete = "{ do = delete, replica = a, key = x }\n";
    private const string Pull = "{ do = pull, replica = b, from = a }\n";
    private const string LossyPull = "{ do = pull, replica = b, from = a, lose = [x] }\n";
    private const string Reboot = "{ do = crash, replica = a }, { do = restart, replica = a }\n";

    [Theory]
    [InlineData(Bug.InventsValues, Put, "no-invented-value", "a shows 42")]
    [InlineData(Bug.DoneTooEarly, Put + LossyPull, "no-lost-update", "b should show a's 1, but shows nothing")]
    [InlineData(Bug.IgnoresOthersDeletes, Put + Pull + Delete + Pull, "no-resurrection", "b shows a's 1, which should be gone")]
    [InlineData(Bug.DeletesNotSaved, Put + Delete + Reboot, "restart", "a showed nothing and now shows 1")]
    [InlineData(Bug.PrefersItsOwn, Put + Rival, "convergence", "a shows 1 and b shows 2")]
    [InlineData(Bug.NeverDone, Pull, "liveness", "fell silent")]
    [InlineData(Bug.AsksForEver, Pull, "liveness", "after 10,000 turns")]
    [InlineData(Bug.Floods, Pull, "liveness", "a sent over 100,000 messages")]
    [InlineData(Bug.Throws, Put + Pull, "protocol-error", "bad checksum")]
    public void A_check_fires_on_a_script_that_the_sound_engine_passes(Bug bug, string script, string check, string message)
    {
        var first = Run(new LogEngine(bug), script).Violations[0];

        Assert.Equal(check, first.Check);
        Assert.Contains(message, first.Message);
        Assert.Empty(Run(new LogEngine(), script).Violations);
    }

    [Fact]
    public void Only_an_engine_that_promises_siblings_must_show_both()
    {
        const string Script = Put + Rival + Pull;

        Assert.Contains("no-lost-update", Run(new LogEngine(Bug.ShowsOneSibling) { ShowsSiblings = true }, Script).Checks());
        Assert.Empty(Run(new LogEngine { ShowsSiblings = true }, Script).Violations);
        Assert.Empty(Run(new LogEngine(Bug.ShowsOneSibling), Script).Violations);
    }

    [Fact]
    public void A_hidden_loser_may_outlive_a_delete_only_if_the_engine_says_so()
    {
        const string Script = Put + Rival + Pull + "{ do = delete, replica = b, key = x }";

        Assert.Contains("no-resurrection", Run(new LogEngine(Bug.ReplacesOnlyTheWinner), Script).Checks());
        Assert.Empty(Run(new LogEngine(Bug.ReplacesOnlyTheWinner) { SupersedesOnlyWhatItShows = true }, Script).Violations);
    }

    [Fact]
    public void Only_a_causal_engine_must_show_the_earlier_writes_to_other_keys()
    {
        const string Script = Put + "{ do = put, replica = a, key = y, value = 2 }\n" + LossyPull;

        Assert.Contains("For x, b should show a's 1", Run(new LogEngine { IsCausal = true }, Script).Violations[0].Message);
        Assert.Empty(Run(new LogEngine(), Script).Violations);
    }

    [Fact]
    public void A_restore_rolls_back_what_a_replica_must_know_and_a_clone_takes_it_over()
    {
        const string Script = Put + """
            { do = backup, replica = a, name = image }, { do = put, replica = a, key = x, value = 2 }
            { do = restore, replica = a, name = image }, { do = expect, replica = a, key = x, value = 1 }
            { do = restore, replica = b, name = image, from = a }, { do = expect, replica = b, key = x, value = 1 }
            { do = wipe, replica = a }, { do = expect, replica = a, key = x, values = [] }
            { do = settle }, { do = expect, replica = a, key = x, value = 1 }
            """;

        Assert.Empty(Run(new LogEngine(), Script).Violations);
    }

    [Fact]
    public void An_expectation_of_another_value_fails()
    {
        var result = Run(new LogEngine(), Put + "{ do = expect, replica = a, key = x, value = 2 }");

        Assert.Equal([Check.Expect], result.Checks());
    }

    private static RunResult Run(ISyncEngine engine, string script) =>
        Emulate.Once($"protocol = log, replicas = [a, b], script = [{script}]", userCode: new UserCode(engine));
}
