namespace ActorReplicas.Workers;

/// <summary>
/// Between a command and a worker. A session serves one job, and only while both ends have had every message that the other sent.
/// On any doubt the command begins a new one and gives the old one's tasks out again, so no message is ever repeated.
/// </summary>
internal abstract record Message(int Session);

/// <summary>
/// To a worker, every second. Its form and that of <see cref="Status"/> must stay, so that releases can refuse each other.
/// </summary>
/// <param name="Session">A new number drops all work of the session before.</param>
/// <param name="Release">The command's.</param>
/// <param name="Sent">The parts and batches sent in this session.</param>
internal sealed record Hello(int Session, string Release, long Sent) : Message(Session);

/// <param name="Session">That of the <see cref="Hello"/> that it answers.</param>
/// <param name="Release">The worker's.</param>
/// <param name="IsIntact">Whether all that was sent before the hello has arrived.</param>
/// <param name="Sent">The answers to parts and batches sent in this session.</param>
/// <param name="Slots">How many batches it works on at once.</param>
/// <param name="Members">The reachable workers of its cluster.</param>
internal sealed record Status(int Session, string Release, bool IsIntact, long Sent, int Slots, string[] Members)
    : Message(Session);

/// <summary>
/// A piece of the <see cref="Job"/>. The next waits for <see cref="GotPart"/>, so that hellos get through on a slow link.
/// </summary>
internal sealed record Part(int Session, byte[] Bytes) : Message(Session);

internal sealed record GotPart(int Session) : Message(Session);

/// <summary>A run, or a stress seed, with its place in the order of results.</summary>
internal readonly record struct Ticket(long Index, int Point, long Seed);

internal sealed record Batch(int Session, Ticket[] Tickets) : Message(Session);

/// <summary>The results, as JSON, of the first tickets of the batch that begins with <paramref name="First"/>.</summary>
internal sealed record Done(int Session, long First, string[] Results, double Seconds, string? Failure = null) : Message(Session);

internal sealed record Bye(int Session) : Message(Session);

/// <summary>
/// From a worker to one that it knows of and that is not in its cluster, with that cluster's reachable members.
/// </summary>
internal sealed record Meet(string[] Members, bool IsAnswer) : Message(0);
