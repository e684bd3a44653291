using System.Collections.ObjectModel;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Replicas;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;
using Akka.Actor;

namespace ActorReplicas.Emulator.Driving;

/// <summary>Starts, crashes, restores and retires replicas. Every start builds the state machine anew from stored rows.</summary>
internal sealed class ReplicaLives(Driver driver)
{
    private readonly IActorRef?[] _actors = new IActorRef?[driver.Run.Roster.Count];
    private readonly TimeSpan[] _clockOffsets = new TimeSpan[driver.Run.Roster.Count];
    private readonly HashSet<int> _retired = [.. driver.Run.Earlier.Retired];
    private readonly HashSet<int> _yetToJoin = [.. driver.Scenario.LateJoiners];
    private readonly Dictionary<BackupId, IReadOnlyDictionary<string, StoredValue>> _backups = [];

    // What each stopped replica has on its disk.
    private readonly Dictionary<int, IReadOnlyDictionary<string, StoredValue>> _disks = [];
    private Task _lastChange = Task.CompletedTask;
    private int _starts;
    private bool _showsStates;

    public SiteNames Sites { get; private set; } = driver.Run.Earlier.Sites(driver.Run.Roster);

    public IEnumerable<int> Running => Enumerable.Range(0, _actors.Length).Where(IsRunning);

    public bool IsRunning(int replica) => _actors[replica] is not null;

    public IActorRef? ActorOf(int replica) => _actors[replica];

    public TimeSpan ClockOf(int replica) => driver.Run.Earlier.Clock + driver.Now + _clockOffsets[replica];

    public ulong BackupsFingerprint(int replica) =>
        _backups.Where(backup => backup.Key.Replica == replica)
            .Aggregate(0UL, (hash, backup) => StableHash.Mix(hash, Row.Fingerprint(backup.Value)));

    public void SetClock(int replica, TimeSpan offset)
    {
        _clockOffsets[replica] = offset;
        _actors[replica]?.Tell(new SkewClock(offset));
    }

    public void ShowStates(bool areShown)
    {
        _showsStates = areShown;
        foreach (var actor in _actors)
            actor?.Tell(new ShowStates(areShown ? Sites : null));
    }

    /// <summary>Starts the replicas, and shows the observer those that an earlier run left in the store.</summary>
    public async Task StartAll()
    {
        if (driver.Run.Earlier.Exists)
            _yetToJoin.Clear();

        // One at a time, since each may find item names in its rows that the next must give the same keys.
        await driver.Quiet();
        foreach (var replica in Enumerable.Range(0, _actors.Length).Except(_retired))
        {
            await ReadDisk(replica);
            if (_yetToJoin.Contains(replica))
                continue;
            Start(replica);
            await driver.Quiet();
        }

        if (driver.Run.Earlier.Exists)
            await Audits.Everyone(driver);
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
            await driver.TellObserver(new RetireReplica(replica));
    });

    public Task Backup(int replica, string name) => InTurn(async () =>
    {
        await driver.Quiet();
        await driver.Save(replica);
        driver.Trace(TraceKind.Fault, replica, $"is backed up as {name}");
        _backups[new(replica, name)] = await driver.AskObserver(new TakeBackup(new(replica, name)));
    });

    /// <summary>Starts a replica again from a backup, its own or another's, or with none empty.</summary>
    public Task Restore(int replica, BackupId? backup, bool keepsIdentity) => InTurn(async () =>
    {
        var roster = driver.Run.Roster;
        var rows = backup is { } id ? _backups.GetValueOrDefault(id) : ReadOnlyDictionary<string, StoredValue>.Empty;
        if (_retired.Contains(replica) || _yetToJoin.Contains(replica) || rows is null)
        {
            await driver.Note(backup is null
                ? $"{roster[replica]} was not wiped: it is not a member."
                : $"{roster[replica]} was not restored: it is not a member, or has no backup {backup.Value.Name} yet.");
            return;
        }

        await Stop(replica, "is wiped");
        var source = backup?.Replica ?? replica;
        Sites = keepsIdentity ? Sites.WithIdentityOf(source, replica) : Sites.WithNewIdentity(replica);
        ShowStates(_showsStates);
        _disks[replica] = rows;
        await driver.TellObserver(new RestoreBackup(replica, backup, rows, Sites));

        var how = backup is not { Name: var name } ? "starts empty"
            : source == replica ? $"is restored from {name}"
            : $"is cloned from {roster[source]}'s {name}";
        await Revive(replica, $"{how} under {(keepsIdentity ? "the same" : "a new")} identity");
    });

    private async Task Stop(int replica, string how)
    {
        if (_actors[replica] is not { } actor)
            return;
        _actors[replica] = null;
        driver.Trace(TraceKind.Down, replica, how, "stopped");
        await driver.StopReplica(replica, actor);
        await ReadDisk(replica);
    }

    private async Task Revive(int replica, string how)
    {
        if (IsRunning(replica) || _retired.Contains(replica))
            return;
        driver.Trace(TraceKind.Up, replica, how, "stopped");
        Start(replica);
        await driver.Audit(replica);
        await driver.TellObserver(new AddCoverage("recovery from the store"));
    }

    private void Start(int replica)
    {
        _disks.Remove(replica, out var rows);
        var start = new ReplicaStart(replica, Sites, rows)
        {
            NewestItem = driver.Items.Newest,
            Epoch = driver.Run.Earlier.Clock,
            ClockOffset = _clockOffsets[replica],
            KeepsValues = driver.Run.KeepsValues,
            ShowsStates = _showsStates,
        };
        _actors[replica] = driver.StartReplica(start, $"replica-{replica}-{_starts++}");
    }

    private async Task ReadDisk(int replica)
    {
        if (driver.Run.IsStoring)
            _disks[replica] = await driver.AskObserver(new ReadRows(replica));
    }

    /// <summary>A script and a random fault can strike at the same instant. One change must end before the next begins.</summary>
    private Task InTurn(Func<Task> change) => _lastChange = After(_lastChange, change);

    private static async Task After(Task earlier, Func<Task> change)
    {
        await earlier;
        await change();
    }
}
