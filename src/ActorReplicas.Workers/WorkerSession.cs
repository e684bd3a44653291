using System.Diagnostics;

namespace ActorReplicas.Workers;

/// <summary>A worker's side of one session. Only <see cref="Work"/> runs outside the worker's actor.</summary>
internal sealed class WorkerSession : IDisposable
{
    // A batch that outgrows either is cut short, and the command gives the rest out again.
    private const int MostCharacters = 1 << 20;
    private static readonly TimeSpan LongestBatch = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _ended = new();
    private readonly MemoryStream _parts = new();
    private readonly Lazy<Func<Ticket, string>> _run;

    public WorkerSession(int id, Action<Job> started)
    {
        Id = id;
        _run = new(() =>
        {
            var job = Job.Unpack(_parts.GetBuffer().AsSpan(0, (int)_parts.Length));
            started(job);
            return job.Prepare(_ended.Token);
        });
    }

    public int Id { get; }

    public long Received { get; set; }

    public long Sent { get; set; }

    public long LastHeard { get; set; }

    public void Add(Part part)
    {
        if (_parts.Length + part.Bytes.Length <= Job.MostBytes)
            _parts.Write(part.Bytes);
    }

    public Done Work(Batch batch)
    {
        var first = batch.Tickets[0].Index;
        var results = new List<string>();
        var size = 0;
        try
        {
            var run = _run.Value;
            var clock = Stopwatch.StartNew();
            foreach (var ticket in batch.Tickets.TakeWhile(
                _ => results.Count == 0 || (size < MostCharacters && clock.Elapsed < LongestBatch)))
            {
                _ended.Token.ThrowIfCancellationRequested();
                var result = run(ticket);
                results.Add(result.Length <= 4 * MostCharacters
                    ? result
                    : throw new InvalidOperationException("its result is too big to send."));
                size += result.Length;
            }

            return new Done(Id, first, [.. results], clock.Elapsed.TotalSeconds);
        }
        catch (Exception failure)
        {
            // Whatever one command's run does, the worker goes on serving the others.
            return new Done(Id, first, [], 0, $"seed {batch.Tickets[results.Count].Seed}: {failure.Message}");
        }
    }

    /// <summary>Stops its runs. The source is left undisposed, since they may still look at its token.</summary>
    public void Dispose() => _ended.Cancel();
}
