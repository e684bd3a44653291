using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou.Settings;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Bayou.Steps;

/// <summary>Who asks where, and whether the script expects them to be refused.</summary>
internal sealed record ClientCall(int Replica, Client? Client, bool? IsRefused)
{
    public static ClientCall Read(Section step, BayouSettings settings, ScenarioContext context) =>
        new(context.Replica(step["replica"]), settings.Clients.Find(step["client"]),
            step["refused"].IfSet(flag => flag.Boolean()));
}

/// <summary>A step in which a client asks something of a replica.</summary>
internal abstract record ClientStep(ClientCall Call) : Step
{
    /// <summary>The replica's answer, or null if it is not running.</summary>
    protected async Task<Fact?> Ask(Driver driver, Func<Client?, Command> command)
    {
        var (replica, client, isRefused) = Call;
        var name = driver.Run.Roster[replica];
        var answer = await driver.Memory<ClientSessions>().Ask(driver, replica, client, command);
        await ((answer, isRefused) switch
        {
            (null, null) => driver.Note($"{Where}The step did nothing, because {name} was not running."),
            (null, _) => FailExpectation(driver, $"{name} is not running, so it cannot answer.", null, replica),
            (Refused refusal, null) => driver.Note($"{Where}{name} refused: {refusal.Reason}."),
            (Refused refusal, false) =>
                FailExpectation(driver, $"Expected {name} to serve this, but {refusal.Reason}.", null, replica),
            (not Refused, true) => FailExpectation(driver, $"Expected {name} to refuse this, but it did not.", null, replica),
            _ => Task.CompletedTask,
        });
        return answer;
    }
}
