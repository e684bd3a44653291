using System.Collections.ObjectModel;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Protocols;
using Akka.Actor;

namespace ActorReplicas.Emulator.Replicas;

/// <summary>What a replica starts from.</summary>
/// <param name="Replica">Its place in the roster.</param>
/// <param name="Sites">The identities so far, its own among them.</param>
/// <param name="Rows">What it stored before, or null if nothing in the run is stored.</param>
internal sealed record ReplicaStart(int Replica, SiteNames Sites, IReadOnlyDictionary<string, StoredValue>? Rows = null)
{
    public ItemKey? NewestItem { get; init; }

    /// <summary>See <see cref="RunSettings.KeepsValues"/>.</summary>
    public bool KeepsValues { get; init; }

    /// <summary>How long the earlier runs on the same store lasted.</summary>
    public TimeSpan Epoch { get; init; }

    public TimeSpan ClockOffset { get; init; }

    public bool ShowsStates { get; init; }
}

/// <summary>Feeds one protocol state machine, and passes what comes out to the fabric and the observer.</summary>
internal sealed class ReplicaActor(IHostFactory kind, ReplicaStart start, IActorRef fabric, IActorRef observer) : UntypedActor
{
    private readonly int _replica = start.Replica;
    private readonly ItemCatalog _items = new();
    private readonly Effects _effects =
        new(start.Replica, start.Rows is null ? null : Row.Replica(start.Sites.Roster[start.Replica]), start.KeepsValues);
    private readonly ReplicaClock _clock = new(Context.System.Scheduler, start.Epoch) { Offset = start.ClockOffset };
    private SiteNames? _shownNames = start.ShowsStates ? start.Sites : null;
    private IReplicaHost _host = null!;
    private IActorRef? _child;

    protected override void PreStart()
    {
        _items.Include(start.NewestItem);
        var stored = start.Rows ?? ReadOnlyDictionary<string, StoredValue>.Empty;
        _host = kind.CreateHost(_replica, new ReplicaSetup(start.Sites.SiteOf(_replica), _items) { Values = stored });
        AnnounceNewItems(start.NewestItem);
        if (_host.Child is { } child)
            _child = Context.ActorOf(child, "child");
        ReportNews(Feed(start, start.NewestItem));
        ShowState();
    }

    protected override void PostStop() => _host?.Dispose();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Deliver delivery: Receive(delivery); break;
            case Pull pull: Open(pull); break;
            case Execute execute: Execute(execute); break;
            case Inspect inspect: Audit(inspect); break;
            case SkewClock skew: _clock.Offset = skew.Offset; break;
            case ShowStates show: _shownNames = show.Sites; break;
            case SaveState save:
                ReportNews(Feed(save, null));
                Sender.Tell(new Reply(save));
                break;
            case Request request: Sender.Tell(Serve(request)); break;
            default: Unhandled(message); break;
        }
    }

    private void Open(Pull pull)
    {
        ReportNews(Feed(pull, pull.NewestItem), pull.Session);
        Answer(pull.Session);
    }

    private void Receive(Deliver delivery)
    {
        var failure = Feed(delivery, delivery.NewestItem);
        if (failure is not null || _effects.HasNews || delivery.Messages.Any(message => message.Kind == MessageKind.Data))
            Report(null, delivery, failure);
        ShowState();

        if (delivery.IsLast)
            _effects.TakeMessages();
        else
            Answer(delivery.Session);
    }

    private void Execute(Execute execute)
    {
        Report(execute.Command, null, Feed(execute, execute.NewestItem));
        ShowState();

        // A command belongs to no session, so what it sends has nowhere to go.
        _effects.TakeMessages();
    }

    private void Audit(Inspect inspect)
    {
        _items.Include(inspect.NewestItem);
        observer.Forward(new Audit(inspect, _replica, _host.Snapshot(), _host.Knowledge));
        ShowState();
    }

    private Reply Serve(Request request) => request switch
    {
        GetKnowledge asked => asked.Answered(_host.Knowledge),
        GetGauges asked => asked.Answered(_host.Gauges()),
        Describe asked => asked.Answered(Describe(asked.Sites, asked.Most)),
        _ => _host.Serve(request),
    };

    /// <summary>
    /// Returns what the protocol threw, if anything. That fails the run like lost data, and gets the same report.
    /// </summary>
    private string? Feed(object input, ItemKey? newestItem)
    {
        _items.Include(newestItem);
        var known = _items.Newest;

        try
        {
            switch (input)
            {
                case Deliver delivery: _host.Receive(delivery, _effects); break;
                case Pull pull: _host.Pull(pull.Session, _effects); break;
                case ReplicaStart: _host.Start(_clock, _effects); break;
                case SaveState: _host.Save(_effects); break;
                case Execute execute: _host.Execute(execute.Command, execute.Clock, _effects); break;
            }

            return null;
        }
        catch (Exception failure)
            when (failure is not (OutOfMemoryException or OperationCanceledException or RunAbortedException))
        {
            return $"{failure.GetType().Name}: {failure.Message}";
        }
        finally
        {
            AnnounceNewItems(known);
        }
    }

    private void AnnounceNewItems(ItemKey? known)
    {
        if (_items.Newest == known)
            return;
        var named = new ItemsNamed(_items.Newest!);
        fabric.Tell(named);
        Context.Parent.Tell(named);
    }

    private void ReportNews(string? failure, Session? opened = null)
    {
        if (failure is not null || _effects.HasNews)
            Report(null, opened is null ? null : new Deliver(opened, []), failure);
    }

    // Always before the answer, so that the observer hears of a cause before its effects.
    private void Report(Command? command, Deliver? delivery, string? failure)
    {
        var report = _effects.TakeReport(command, delivery, failure);
        observer.Tell(report, ActorRefs.NoSender);
        if (!report.Facts.IsEmpty)
            _child?.Tell(report);
    }

    private void Answer(Session session)
    {
        fabric.Tell(new Answer(session, _replica, _effects.TakeMessages()) { IsDone = _effects.IsDone }, ActorRefs.NoSender);
        _effects.IsDone = false;
    }

    private void ShowState()
    {
        if (_shownNames is not null)
            observer.Tell(new StateShown(_replica, Describe(_shownNames, Messages.Describe.Usual)));
    }

    private string Describe(SiteNames sites, int most) => JsonValues.Compact(_host.Describe(sites.NameOf, most));
}
