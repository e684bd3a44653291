using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Search.Explore;

/// <summary>Where a schedule leads, and the schedules that are one move longer.</summary>
internal sealed record Visited(ulong Fingerprint, Violation? Violation, IReadOnlyList<Schedule> Successors, string? ScriptFailure)
{
    /// <summary>The schedule's last move.</summary>
    public TriedMove Move { get; init; }

    /// <summary>The rare paths taken, if the schedule is a whole one.</summary>
    public IEnumerable<string> Reached { get; init; } = [];
}

/// <summary>Plays one schedule and looks at the state that it ends in.</summary>
internal sealed class ScheduleVisitor(SearchScript searched, Schedule schedule, SearchBounds bounds, StateSeen seen)
{
    public static Visited Visit(SearchScript searched, Schedule schedule, SearchBounds bounds, CancellationToken cancellation)
    {
        using var emulation =
            new Emulation(searched.Scenario, searched.Scenario.Seed, new RunOptions { Store = new MemoryStore() });
        var seen = emulation.Await(new PlaySchedule([.. schedule.Moves().Select(move => move.Step)]), cancellation);
        var visited = new ScheduleVisitor(searched, schedule, bounds, seen).Look();
        if (visited is not { Successors.Count: 0, Violation: null })
            return visited;

        var result = emulation.Await(new EndRun(), cancellation);
        return visited with
        {
            Violation = result.Violations is [var final, ..] ? final : null,
            ScriptFailure = result.ScriptFailure,
            Reached = result.Coverage.Keys,
        };
    }

    private Visited Look()
    {
        var sessions = seen.Held.Select(flight => flight.Session).Distinct().ToDictionary(
            session => session.Id, session => schedule.Sessions.GetValueOrDefault(session.Id, seen.Replicas[session.Receiver]));

        // Sums, because neither the order of the held messages nor the numbers of their sessions matters.
        var messages = seen.Held.Aggregate(0UL, (sum, flight) => sum + Hash(flight, sessions[flight.Session.Id]));
        ulong[] parts =
            [.. seen.Replicas, seen.History, messages, (ulong)schedule.Played,
                bounds.MaxLosses is null ? 0 : (ulong)schedule.Losses];
        return new Visited(
            parts.Aggregate(0UL, StableHash.Mix), seen.Status.Violations.FirstOrDefault(), [.. Successors(sessions)],
            seen.Status.ScriptFailure)
        {
            Move = LastMove(),
        };
    }

    /// <summary>A session that ends is closed at its receiver, and in a sync its sender then pulls.</summary>
    private TriedMove LastMove()
    {
        if (schedule.Place is not var (session, hash, to))
            return new TriedMove(schedule.Key, 0, ulong.MaxValue);

        var hasEnded = !seen.Held.Any(flight => flight.Session.Id == session.Id);
        int?[] touched = [to, hasEnded ? session.Receiver : null, hasEnded && session.Following > 0 ? session.Sender : null];
        return new TriedMove(
            schedule.Key, hash, touched.OfType<int>().Aggregate(0UL, (bits, replica) => bits | (1UL << replica)));
    }

    private IEnumerable<Schedule> Successors(Dictionary<int, ulong> sessions)
    {
        var played = schedule.Played;
        if (played < searched.Lines.Count
            && (seen.Held.Length == 0 || searched.Lines[played].Step.Time == searched.Lines[played - 1].Step.Time))
            yield return new Schedule(schedule, [searched.Lines[played]], played + 1, schedule.Losses, sessions);

        foreach (var flight in seen.Held)
        {
            var id = flight.Session.Id;
            var after =
                new Dictionary<int, ulong>(sessions)
                {
                    [id] = StableHash.Mix(Hash(flight, sessions[id]), seen.Replicas[flight.To]),
                };
            yield return new Schedule(schedule, [Line(Move.Deliver, flight)], played, schedule.Losses, after)
            {
                Key = Hash(flight, sessions[id]),
                Place = (flight.Session, Identify(flight.Session, sessions), flight.To),
            };
        }

        // No replica can tell when a message was lost, so it is enough to lose what is left of a session all at once.
        foreach (var rest in seen.Held.GroupBy(flight => flight.Session)
            .Where(rest => !(schedule.Losses + rest.Count() > bounds.MaxLosses)))
        {
            Line[] drops = [.. rest.Reverse().Select(flight => Line(Move.Drop, flight))];
            yield return new Schedule(schedule, drops, played, schedule.Losses + drops.Length, sessions)
            {
                Key = Identify(rest.Key, sessions),
                Place = (rest.Key, Identify(rest.Key, sessions), null),
            };
        }
    }

    private static ulong Identify(Session session, Dictionary<int, ulong> sessions) =>
        StableHash.Mix(sessions[session.Id], ((long)session.Receiver << 40) + ((long)session.Sender << 20) + session.Following);

    private Line Line(Move move, Flight flight)
    {
        var message = flight.Messages[0];
        var time = searched.Lines[schedule.Played - 1].Step.Time!.Value;
        var step = new MoveHeld(move, flight.From, flight.To, message.Kind, message.Subject, null) { Time = time };
        var alike = seen.Held.Where(step.Matches).ToList();
        var json = new JObject
        {
            ["do"] = move == Move.Deliver ? "deliver" : "drop",
            ["from"] = seen.Sites.Roster[flight.From],
            ["to"] = seen.Sites.Roster[flight.To],
            ["message"] = message.Kind.ToString().ToLowerInvariant(),
        };
        if (message.Subject is not null)
            json["key"] = message.Subject;
        if (alike.Count > 1)
            json["nth"] = (step = step with { Nth = alike.FindIndex(other => other.Id == flight.Id) + 1 }).Nth;
        json["time"] = Quantities.Describe(time);
        return new Line(step, json);
    }

    private ulong Hash(Flight flight, ulong session)
    {
        var ends = ((long)flight.From << 40) + ((long)flight.To << 20) + flight.Session.Following;
        return StableHash.Mix(StableHash.Mix(session, ends), flight.Messages[0].Describe(seen.Sites.NameOf));
    }
}
