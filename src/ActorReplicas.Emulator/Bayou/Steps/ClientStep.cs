using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Bayou.Settings;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Bayou.Steps;

/// <summary>Who asks where, and whether the script expects them to be refused.</summary>
internal sealed record Request(int Replica, Client? Client, bool? IsRefused)
{
    public static Request Read(Section step, BayouSettings settings, Reading reading) =>
        new(reading.Replica(step["replica"]), settings.Clients.Find(step["client"]),
            step["refused"].IfSet(flag => flag.Boolean()));
}

/// <summary>A step in which a client asks something of a replica.</summary>
internal abstract record ClientStep(Request Request) : Step
{
    /// <summary>The replica's answer, or null if it is not running.</summary>
    protected async Task<Fact?> Ask(Stage stage, Func<Client?, Command> command)
    {
        var (replica, client, isRefused) = Request;
        var name = stage.Run.Roster[replica];
        var answer = await stage.Shared<ClientDesk>().Ask(stage, replica, client, command);
        await ((answer, isRefused) switch
        {
            (null, null) => stage.Note($"{Where}The step did nothing, because {name} was not running."),
            (null, _) => FailExpectation(stage, $"{name} is not running, so it cannot answer.", null, replica),
            (Refused refusal, null) => stage.Note($"{Where}{name} refused: {refusal.Reason}."),
            (Refused refusal, false) =>
                FailExpectation(stage, $"Expected {name} to serve this, but {refusal.Reason}.", null, replica),
            (not Refused, true) => FailExpectation(stage, $"Expected {name} to refuse this, but it did not.", null, replica),
            _ => Task.CompletedTask,
        });
        return answer;
    }
}
