using System.Net;

namespace ActorReplicas.Workers;

/// <summary>A command's side of its sessions with one worker.</summary>
internal sealed class Link(IPEndPoint worker, Func<int> newSession, Action<Message> send)
{
    private const int PartBytes = 256 << 10;
    private const int MostTickets = 1024;

    // Long enough to dwarf a round trip, and short enough that no worker is left with much to do at the end.
    private const double SecondsPerBatch = 0.25;

    private readonly Dictionary<long, Ticket[]> _batches = [];
    private int _session = newSession();
    private ITickets? _tickets;
    private ReadOnlyMemory<byte> _unsent;
    private bool _awaitsPart;
    private long _sent;
    private long _received;
    private int _slots;
    private int _batchSize;

    public IPEndPoint Worker { get; } = worker;

    public bool IsUp { get; set; }

    public bool HasAnswered { get; private set; }

    public int SilentTicks { get; set; }

    /// <summary>Begins a new session, for this job or for none, and returns what the old one held.</summary>
    public void Begin(byte[] job, ITickets? tickets)
    {
        _tickets?.Return(_batches.Values.SelectMany(batch => batch));
        _batches.Clear();
        _session = newSession();
        _tickets = tickets;
        _unsent = job;
        _awaitsPart = false;
        _sent = 0;
        _received = 0;
        _slots = 0;
        _batchSize = 1;
        Greet();
    }

    public void Greet() => send(new Hello(_session, Wire.Release, _sent));

    public void Leave() => send(new Bye(_session));

    /// <summary>False if a message of this session has gone missing.</summary>
    public bool Take(Message message)
    {
        IsUp = true;
        HasAnswered = true;
        SilentTicks = 0;
        switch (message)
        {
            case Status status when status.Session == _session:
                _slots = status.Slots;
                return status.IsIntact && status.Sent == _received;
            case GotPart when message.Session == _session:
                _received = _received + 1;
                _awaitsPart = false;
                break;
            case Done done when done.Session == _session && _batches.Remove(done.First, out var batch):
                _received++;
                Settle(batch, done);
                break;
        }

        return true;
    }

    /// <summary>Sends the next part of the job, or once the worker has it all, a batch for each idle slot.</summary>
    public void Feed()
    {
        if (_tickets is null || _slots == 0 || _awaitsPart)
            return;
        if (!_unsent.IsEmpty)
        {
            var part = _unsent[..Math.Min(PartBytes, _unsent.Length)];
            _unsent = _unsent[part.Length..];
            _awaitsPart = true;
            _sent = _sent + 1;
            send(new Part(_session, part.ToArray()));
            return;
        }

        while (_batches.Count < _slots && _tickets.Take(_batchSize) is [var first, ..] batch)
        {
            _batches[first.Index] = batch;
            _sent = _sent + 1;
            send(new Batch(_session, batch));
        }
    }

    private void Settle(Ticket[] batch, Done done)
    {
        if (done.Failure is { } failure)
            throw new IOException($"the worker at {Worker} could not finish {failure}");
        foreach (var (ticket, result) in batch.Zip(done.Results))
            _tickets!.Complete(ticket, result);
        _tickets!.Return(batch.Skip(done.Results.Length));
        _batchSize =
            (int)Math.Clamp(SecondsPerBatch * done.Results.Length / done.Seconds, 1, Math.Min(MostTickets, 4 * batch.Length));
    }
}
