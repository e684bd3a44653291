using System.Numerics;
using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Bayou;

/// <summary>The clients' side of one run: it carries each one's session from replica to replica.</summary>
internal sealed class ClientSessions
{
    private readonly Dictionary<string, Client> _sessions = [];
    private Task _lastRequest = Task.CompletedTask;
    private long _requests;
    private long _serial;

    public long NextSerial(RunSettings run) => run.Earlier.Updates + ++_serial;

    /// <summary>Makes a request in the client's session, and gives the answer, or null if the replica is not running.</summary>
    public Task<Fact?> Ask(Driver driver, int replica, Client? client, Func<Client?, Command> request)
    {
        // A script and a workload can ask at the same instant, and a session has one request open at a time.
        var answer = AskAfter(_lastRequest, driver, replica, client, request);
        _lastRequest = answer;
        return answer;
    }

    public void Keep(Driver driver, Client client, Revocation revocation)
    {
        var session = SessionOf(driver, client);
        _sessions[client.Name] = session with { Revocations = [.. session.Revocations, revocation] };

        // Only a store needs to hear of it, and a store must not change the course of a run, so nothing waits for the reply.
        driver.Fork(driver.TellObserver(new KeepRevocation(client.Name, revocation)));
    }

    private Client SessionOf(Driver driver, Client client) => _sessions.GetValueOrDefault(client.Name)
        ?? ((BayouKind)driver.Kind).EarlierClients.GetValueOrDefault(client.Name)?.Resume(client)
        ?? client;

    private async Task<Fact?> AskAfter(Task earlier, Driver driver, int replica, Client? client, Func<Client?, Command> request)
    {
        await earlier;
        if (!driver.Execute(replica, request(client is null ? null : SessionOf(driver, client))))
            return null;
        await driver.Quiet();
        var answer = await driver.AskObserver(new TakeClientAnswer());
        if (((answer as WriteAccepted)?.Client ?? (answer as ReadAnswered)?.Client) is { } session)
            _sessions[session.Name] = session;

        // Settling leaves nothing tentative, so full views are checked on the way. Doubling the gaps keeps that cheap.
        if (++_requests > 2 && BitOperations.IsPow2(_requests) && driver.Replicas.IsRunning(replica))
            await driver.Audit(replica);
        return answer;
    }
}
