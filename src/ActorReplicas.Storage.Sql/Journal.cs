using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence.Sql;

namespace ActorReplicas.Storage.Sql;

/// <summary>Akka.Persistence.Sql on an actor system of its own, behind calls that wait for it.</summary>
internal sealed class Journal : IDisposable
{
    // The plug-in meets some failures with silence.
    private static readonly TimeSpan Watchdog = TimeSpan.FromMinutes(2);

    private readonly ActorSystem _system;
    private IActorRef _actor = ActorRefs.Nobody;

    public Journal(Database database)
    {
        var provider = Quoted(database.Settings("provider-name"));
        var address = Quoted(database.ConnectionString);
        var plugin = $"{{ provider-name = {provider}, connection-string = {address} }}";
        var plugins = $"akka.persistence {{\n journal.sql {plugin}\n snapshot-store.sql {plugin}\n}}";
        var config = new[] { plugins, ConfigFile.Text<Database>("store-akka.conf"), Emulation.AkkaSettings }
            .Select(text => ConfigurationFactory.ParseString(text))
            .Aggregate((first, fallback) => first.WithFallback(fallback));
        _system = ActorSystem.Create("store", config.WithFallback(SqlPersistence.DefaultConfiguration));
    }

    /// <summary>Every row that the store holds.</summary>
    public Row[] Recover()
    {
        var recovered = new TaskCompletionSource<Row[]>(TaskCreationOptions.RunContinuationsAsynchronously);
        _actor = _system.ActorOf(Props.Create(() => new JournalActor(recovered)), "journal");
        return Await(recovered.Task);
    }

    public void Write(Payload entry) => Await(_actor.Ask<Akka.Done>(entry));

    public void Dispose() => _system.Terminate().Wait(Watchdog);

    private static T Await<T>(Task<T> task) => Task.WaitAny([task], Watchdog) == 0
        ? task.GetAwaiter().GetResult()
        : throw new TimeoutException($"it gave no answer for {Words.Number(Watchdog.TotalMinutes)} minutes");

    private static string Quoted(string text) => Newtonsoft.Json.JsonConvert.ToString(text);
}
