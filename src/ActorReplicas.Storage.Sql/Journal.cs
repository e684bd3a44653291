using ActorReplicas.Emulator.Runs;
using ActorReplicas.Hocon;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence.Sql;

namespace ActorReplicas.Storage.Sql;

/// <summary>Akka.Persistence.Sql on an actor system of its own, behind calls that wait for it.</summary>
internal sealed class Journal : IDisposable
{
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(5);

    private readonly Watchdog _watchdog;
    private readonly ActorSystem _system;
    private IActorRef _actor = ActorRefs.Nobody;

    public Journal(Database database)
    {
        // A little later than the driver's own timeout, which ends the request as well.
        _watchdog = new Watchdog(database.Patience + Farewell);
        var provider = Quoted(database.Settings("provider-name"));
        var address = Quoted(database.ConnectionString);
        var plugin = $"{{ provider-name = {provider}, connection-string = {address} }}";
        var plugins = $"akka.persistence {{\n journal.sql {plugin}\n snapshot-store.sql {plugin}\n}}";
        var config = new[] { plugins, ConfigFile.Text<Database>("store-akka.conf"), Emulation.AkkaSettings }
            .Select(text => ConfigurationFactory.ParseString(text))
            .Aggregate((first, fallback) => first.WithFallback(fallback));
        _system = ActorSystem.Create("store", config.WithFallback(SqlPersistence.DefaultConfiguration));
    }

    /// <summary>Gets ready to append to these rows, which are the journal's from now on.</summary>
    public void ContinueFrom(Replay replay)
    {
        var ready = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _actor = _system.ActorOf(Props.Create(() => new JournalActor(replay, ready, _watchdog)), "journal");
        _watchdog.Await(ready.Task);
    }

    public void Write(Payload entry) => _watchdog.Await(_actor.Ask<Akka.Done>(entry));

    public void Dispose() => _system.Terminate().Wait(Farewell);

    private static string Quoted(string text) => Newtonsoft.Json.JsonConvert.ToString(text);
}
