using System.Net;
using ActorReplicas.Hocon;

namespace ActorReplicas.Workers;

/// <summary>A command's way to its workers. Messages may be lost, and those that arrive keep their order.</summary>
internal interface IPost
{
    void Send(IPEndPoint worker, Message message);

    /// <summary>
    /// Waits for a message, or for the end of a connection, which has none. Gives null each time a tick has passed.
    /// </summary>
    (IPEndPoint Worker, Message? Message)? Receive();
}

/// <summary>Spreads one job after another over the workers that were named and the other members of their clusters.</summary>
/// <remarks>
/// It runs on the thread that takes the results, and counts time in ticks, so its own pauses are never held against a worker.
/// </remarks>
internal sealed class Coordinator(IPost post, WorkersSettings settings)
{
    public const int TicksPerSecond = 4;

    private const int SilentTicks = 15 * TicksPerSecond;

    private readonly Dictionary<IPEndPoint, Link> _links = [];
    private readonly HashSet<IPEndPoint> _refused = [];
    private (byte[] Job, ITickets? Tickets) _current = ([], null);
    private int _sessions;
    private long _ticks;
    private long _ticksAlone;

    public IEnumerable<IPEndPoint> Silent =>
        settings.Named.Where(worker => _links.GetValueOrDefault(worker) is { HasAnswered: false });

    public bool HasMetAWorker { get; private set; }

    /// <exception cref="WorkersGoneException">No worker has been up for as long as the settings allow.</exception>
    public IEnumerable<(TTask Task, string Result)> Spread<TTask>(
        byte[] job, IEnumerable<TTask> tasks, Func<TTask, (int, long)> describe)
    {
        using var source = tasks.GetEnumerator();
        var ledger = new Ledger<TTask>(source, describe);
        Begin(job, ledger);
        try
        {
            while (!ledger.IsComplete)
            {
                if (post.Receive() is var (worker, message))
                    Take(worker, message);
                else
                    Tick();

                // Before the results, which may keep this thread for a while, and after, since they make room for tickets.
                Feed();
                while (ledger.Next() is { } next)
                    yield return next;
                Feed();
            }
        }
        finally
        {
            _current = ([], null);
            foreach (var link in _links.Values.Where(link => link.IsUp))
                link.Leave();
        }
    }

    private void Begin(byte[] job, ITickets tickets)
    {
        _current = (job, tickets);
        _ticksAlone = 0;
        foreach (var link in _links.Values)
            link.Begin(job, tickets);
        foreach (var worker in settings.Named)
            Add(worker);
    }

    private void Add(IPEndPoint worker)
    {
        if (!_links.ContainsKey(worker) && !_refused.Contains(worker) && _links.Count < Endpoints.MostWorkers)
            Restart(_links[worker] = new Link(worker, () => ++_sessions, message => post.Send(worker, message)));
    }

    private void Restart(Link link) => link.Begin(_current.Job, _current.Tickets);

    private void Feed()
    {
        foreach (var link in _links.Values)
            link.Feed();
    }

    private void Take(IPEndPoint worker, Message? message)
    {
        if (!_links.TryGetValue(worker, out var link))
            return;
        if (message is null)
        {
            Lose(link);
        }
        else if (message is Status { Release: var release } && release != Wire.Release)
        {
            Refuse(link, release);
        }
        else
        {
            HasMetAWorker = true;
            if (!link.Take(message))
                Restart(link);
            foreach (var member in (message as Status)?.Members ?? [])
            {
                if (IPEndPoint.TryParse(member, out var endpoint)
                    && Endpoints.IsAllowed(endpoint.Address, settings.Tls is not null))
                    Add(endpoint);
            }
        }
    }

    private void Refuse(Link link, string release)
    {
        var difference = $"the worker at {link.Worker} is of release {release}, and this command of {Wire.Release}.";
        if (settings.Named.Contains(link.Worker))
            throw new IOException($"{difference} Results could differ, so install the same on both.");
        settings.Warn($"{difference} It is left out.");
        Restart(link);
        _links.Remove(link.Worker);
        _refused.Add(link.Worker);
    }

    private void Lose(Link link)
    {
        if (!link.IsUp)
            return;
        link.IsUp = false;
        settings.Warn($"the worker at {link.Worker} has gone. What it had not finished goes to any others.");
        Restart(link);
    }

    private void Tick()
    {
        _ticks++;
        foreach (var link in _links.Values.ToList())
        {
            if (++link.SilentTicks > SilentTicks)
                Lose(link);
            if (link.SilentTicks > SilentTicks && !settings.Named.Contains(link.Worker))
                _links.Remove(link.Worker);
            else if (!link.IsUp || _ticks % TicksPerSecond == 0)
                link.Greet();
        }

        _ticksAlone = _links.Values.Any(link => link.IsUp) ? 0 : _ticksAlone + 1;
        if (_ticksAlone > settings.Patience.TotalSeconds * TicksPerSecond)
        {
            var named = Words.List(settings.Named.Select(worker => $"{worker}"), "or");
            throw new WorkersGoneException(HasMetAWorker
                ? $"every worker has gone, and none came within {Words.Clock(settings.Patience)}."
                : $"no worker answered at {named} within {Words.Clock(settings.Patience)}. "
                    + "Start one with replicas worker, and give both ends certificates of one authority or neither any.");
        }
    }
}

internal sealed class WorkersGoneException(string message) : IOException(message);
