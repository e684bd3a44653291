using Akka.Actor.Internal;
using Akka.Dispatch.SysMsg;

namespace ActorReplicas.Stepping.Ordering;

/// <summary>What lies in an actor's queue of system messages.</summary>
/// <param name="IsListed">The actor is in the next wave.</param>
/// <param name="IsUrgent">One of them cannot wait.</param>
/// <param name="HasFailure">One of them is the failure of a child.</param>
/// <param name="Since">The order at which the first that can wait was sent.</param>
/// <param name="IsPutOff">They have a place in a lane.</param>
internal readonly record struct PendingSystemMessages(bool IsListed, bool IsUrgent, bool HasFailure, long? Since, bool IsPutOff);

/// <summary>
/// Decides when actors handle their system messages. Akka puts these ahead of the mailbox, but a quick actor may already have
/// handled what was sent before them. So with a seed they race with earlier messages, and never fall behind a later one.
/// </summary>
internal sealed class SystemMessages(MailboxDispatcher dispatcher, Lanes lanes, bool mayRace)
{
    private readonly List<SteppedActor> _listed = [];
    private readonly RestartWindows _windows = new();
    private bool _mayRace = mayRace;

    public bool AreWaiting => _listed.Count > 0;

    /// <summary>Notes a system message, or with null the start of the actor.</summary>
    public void Note(SteppedActor actor, SystemMessage? message)
    {
        var pending = actor.Pending;
        if (!pending.IsListed)
            _listed.Add(actor);
        var canWait = message is Terminate or Failed or Suspend or Recreate or DeathWatchNotification
            && dispatcher.Running != actor.Cell.Self;

        // The event stream watches its subscribers from another thread, so a watch must not change the order of anything.
        actor.Pending = pending with
        {
            IsListed = true,
            IsUrgent = pending.IsUrgent || !(canWait || message is Watch or Unwatch),
            HasFailure = pending.HasFailure || message is Failed,
            Since = pending.Since ?? (canWait ? lanes.NextOrder : null),
        };
    }

    public void RunAll()
    {
        while (_listed.Count > 0)
        {
            // Akka walks children and watchers in hash order. Running them in order of birth hides that.
            var wave = _listed.OrderBy(actor => actor.Birth).ToList();
            _listed.Clear();
            foreach (var actor in wave)
                RunOrPutOff(actor);
        }
    }

    /// <summary>Runs those that were sent before the given place in the order.</summary>
    public void RunAhead(SteppedActor actor, long order)
    {
        if (actor.Pending.Since <= order)
            Run(actor);
    }

    public void StopRacing(IEnumerable<SteppedActor> actors)
    {
        _mayRace = false;
        _listed.AddRange(actors.Where(actor => actor.Pending.IsPutOff));
    }

    private void RunOrPutOff(SteppedActor actor)
    {
        var pending = actor.Pending;
        if (!_mayRace || pending.IsUrgent || pending.Since is null || actor.Letters == 0 || !actor.IsReady)
        {
            Run(actor);
            return;
        }

        actor.Pending = pending with { IsListed = false, IsPutOff = true };
        if (!pending.IsPutOff)
            lanes.Add(new LaneName(this, actor), new Job(actor.Cell.Self, () => actor.Pending.IsPutOff && Run(actor)));
    }

    private bool Run(SteppedActor actor)
    {
        var hasFailure = actor.Pending.HasFailure;
        actor.Pending = default;
        if (actor.Cell.IsTerminated)
            return false;
        using (dispatcher.ActAs(actor.Cell.Self, actor.Cell))
        {
            List<ChildRestartStats> windows = hasFailure ? _windows.Before(actor.Cell, dispatcher.Stepper.Now) : [];
            AkkaInternals.ProcessAllSystemMessages(actor.Mailbox);
            _windows.After(windows, dispatcher.Stepper.Now);
        }

        dispatcher.OfferTurn(actor);
        return true;
    }
}
