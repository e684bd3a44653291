using ActorReplicas.Emulator.Storage;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;
using Akka.Actor;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Driving;

/// <summary>Starts, crashes, restores and retires replicas. Every start builds the state machine anew from stored rows.</summary>
internal sealed class ReplicaLives(Stage stage)
{
    private readonly IActorRef?[] _actors = new IActorRef?[stage.Run.Roster.Count];
    private readonly TimeSpan[] _clockOffsets = new TimeSpan[stage.Run.Roster.Count];
    private readonly HashSet<int> _retired = [.. stage.Run.Earlier.Retired];
    private readonly HashSet<int> _yetToJoin = [.. stage.Run.Scenario.LateJoiners];
    private readonly Dictionary<(int, string), IReadOnlyDictionary<string, JToken>> _backups = [];
    private readonly Func<int, ConflictPolicy> _policyOf = stage.Run.Scenario.Family.Policies(stage.Run);
    private Task _lastChange = Task.CompletedTask;
    private int _starts;

    public IEnumerable<int> Running => Enumerable.Range(0, _actors.Length).Where(IsRunning);

    public bool IsRunning(int replica) => _actors[replica] is not null;

    public IActorRef? ActorOf(int replica) => _actors[replica];

    public TimeSpan ClockOf(int replica) => stage.Run.Earlier.Clock + stage.Now + _clockOffsets[replica];

    public ulong BackupsFingerprint(int replica) =>
        _backups.Where(backup => backup.Key.Item1 == replica).SelectMany(backup => backup.Value).Aggregate(0UL, Row.MixInto);

    public void SetClock(int replica, TimeSpan offset) => _clockOffsets[replica] = offset;

    /// <summary>Starts the replicas, and shows the observer those that an earlier run left in the store.</summary>
    public async Task StartAll()
    {
        var members = Enumerable.Range(0, _actors.Length).Except(_retired).ToList();
        var isContinued = stage.Run.Store?.Read(Row.Run).ContainsKey("progress") == true;
        if (isContinued)
            _yetToJoin.Clear();
        members.Except(_yetToJoin).ToList().ForEach(Start);
        await stage.Quiet();
        if (isContinued)
            await Audit.Everyone(stage);
    }

    /// <summary>Starts whatever has crashed or never joined, for the final settling.</summary>
    public async Task StartTheRest()
    {
        _yetToJoin.Clear();
        foreach (var replica in Enumerable.Range(0, _actors.Length).Where(replica => !IsRunning(replica)))
            await Restart(replica);
    }

    public Task Crash(int replica) => InTurn(() => Stop(replica, "crashes"));

    public Task Restart(int replica) =>
        InTurn(() => _yetToJoin.Contains(replica) ? Task.CompletedTask : Revive(replica, "restarts"));

    public Task Join(int replica) => InTurn(() => _yetToJoin.Remove(replica) ? Revive(replica, "joins") : Task.CompletedTask);

    public Task Retire(int replica) => InTurn(async () =>
    {
        await Stop(replica, "retires");
        if (_retired.Add(replica))
            await stage.TellObserver(observer => observer.Retire(replica));
    });

    public Task Backup(int replica, string name) => InTurn(async () =>
    {
        await stage.Quiet();
        stage.Trace(TraceKind.Fault, replica, $"is backed up as {name}");
        _backups[(replica, name)] = await stage.AskObserver(observer =>
        {
            observer.Judge.Backup(replica, name);
            return RowsOf(replica);
        });
    });

    public Task Restore(int replica, string name, bool keepsIdentity) => InTurn(async () =>
    {
        if (_retired.Contains(replica) || _yetToJoin.Contains(replica) || !_backups.TryGetValue((replica, name), out var backup))
        {
            await stage.Note($"{stage.Run.Roster[replica]} was not restored: it is not a member, or has no backup {name} yet.");
            return;
        }

        await Stop(replica, "is wiped");
        if (!keepsIdentity)
            stage.Run.Sites.Renew(replica);
        await stage.TellObserver(observer =>
        {
            var owner = OwnerOf(replica);
            observer.Staleness.Advance();
            observer.Judge.Restore(replica, name);
            observer.Coverage.Add("restore");
            observer.SaveMembers([
                .. RowsOf(replica).Keys.Except(backup.Keys).Select(key => new Row(owner, key, null)),
                .. backup.Select(row => new Row(owner, row.Key, row.Value))]);
        });
        await Revive(replica, $"is restored from {name} under {(keepsIdentity ? "the same" : "a new")} identity");
    });

    private async Task Stop(int replica, string how)
    {
        if (_actors[replica] is not { } actor)
            return;
        _actors[replica] = null;
        stage.Trace(TraceKind.Down, replica, how, "stopped");
        await stage.StopReplica(replica, actor);
    }

    private async Task Revive(int replica, string how)
    {
        if (IsRunning(replica) || _retired.Contains(replica))
            return;
        stage.Trace(TraceKind.Up, replica, how, "stopped");
        Start(replica);
        await Audit.One(stage, replica);
        await stage.TellObserver(observer => observer.Coverage.Add("recovery from the store"));
    }

    private void Start(int replica)
    {
        var run = stage.Run;
        var setup =
            new ReplicaSetup(run.Sites.SiteOf(replica), run.Items) { Conflicts = _policyOf(replica), Stored = RowsOf(replica) };
        _actors[replica] =
            stage.StartReplica(replica, $"replica-{replica}-{_starts++}", run.Scenario.Family.CreateReplica(replica, setup));
    }

    private string OwnerOf(int replica) => Row.Replica(stage.Run.Roster[replica]);

    private IReadOnlyDictionary<string, JToken> RowsOf(int replica) =>
        stage.Run.Store?.Read(OwnerOf(replica)) ?? System.Collections.ObjectModel.ReadOnlyDictionary<string, JToken>.Empty;

    /// <summary>A script and a random fault can strike at the same instant. One change must end before the next begins.</summary>
    private Task InTurn(Func<Task> change) => _lastChange = After(_lastChange, change);

    private static async Task After(Task earlier, Func<Task> change)
    {
        await earlier;
        await change();
    }
}
