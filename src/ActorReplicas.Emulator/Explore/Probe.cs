using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Network;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Protocols;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Explore;

/// <summary>Where a schedule leads, and the schedules that are one move longer.</summary>
internal sealed record Visited(ulong Fingerprint, Violation? Violation, IReadOnlyList<Schedule> Successors);

/// <summary>Plays one schedule and looks at the state that it ends in.</summary>
internal sealed class Probe(Plot plot, Schedule schedule, SearchBounds bounds, Stage stage)
{
    private readonly RunContext _run = stage.Run;

    public static Visited Visit(Plot plot, Schedule schedule, SearchBounds bounds, CancellationToken cancellation)
    {
        using var emulation = new Emulation(plot.Scenario, plot.Scenario.Seed, new RunOptions { Store = new MemoryStore() });
        return emulation.Await(stage => new Probe(plot, schedule, bounds, stage).Play(), cancellation);
    }

    private async Task<Visited> Play()
    {
        await Driving.Play.Begin(stage);
        foreach (var move in schedule.Moves())
        {
            await stage.WaitUntil(move.Step.Time!.Value);
            await move.Step.Perform(stage);
        }

        await stage.Quiet();
        var held = await stage.AskFabric(fabric => fabric.Held.ToList());
        var replicas = await HashReplicas();
        var sessions = held.Select(flight => flight.Session).Distinct().ToDictionary(
            session => session.Id, session => schedule.Sessions.GetValueOrDefault(session.Id, replicas[session.Receiver]));
        var (history, violation) =
            await stage.AskObserver(observer => (observer.Judge.Fingerprint(), observer.Violations.FirstOrDefault()));

        // Sums, because neither the order of the held messages nor the numbers of their sessions matters.
        var messages = held.Aggregate(0UL, (sum, flight) => sum + Hash(flight, sessions[flight.Session.Id]));
        ulong[] parts =
            [.. replicas, history, messages, (ulong)schedule.Played, bounds.MaxLosses is null ? 0 : (ulong)schedule.Losses];
        var successors = Successors(held, sessions, replicas).ToList();
        if (successors.Count == 0 && violation is null)
            violation = (await Driving.Play.End(stage)).Violations is [var final, ..] ? final : null;
        return new Visited(parts.Aggregate(0UL, StableHash.Mix), violation, successors);
    }

    private IEnumerable<Schedule> Successors(List<Flight> held, Dictionary<int, ulong> sessions, ulong[] replicas)
    {
        var played = schedule.Played;
        if (played < plot.Lines.Count && (held.Count == 0 || plot.Lines[played].Step.Time == plot.Lines[played - 1].Step.Time))
            yield return new Schedule(schedule, [plot.Lines[played]], played + 1, schedule.Losses, sessions);

        foreach (var flight in held)
        {
            var id = flight.Session.Id;
            var after =
                new Dictionary<int, ulong>(sessions) { [id] = StableHash.Mix(Hash(flight, sessions[id]), replicas[flight.To]) };
            yield return new Schedule(schedule, [Line(Move.Deliver, flight, held)], played, schedule.Losses, after);
        }

        // No replica can tell when a message was lost, so it is enough to lose what is left of a session all at once.
        foreach (var rest in held.GroupBy(flight => flight.Session)
            .Where(rest => !(schedule.Losses + rest.Count() > bounds.MaxLosses)))
            yield return new Schedule(schedule, [.. rest.Reverse().Select(flight => Line(Move.Drop, flight, held))], played,
                schedule.Losses + rest.Count(), sessions);
    }

    private Line Line(Move move, Flight flight, List<Flight> held)
    {
        var (message, time) = (flight.Messages[0], plot.Lines[schedule.Played - 1].Step.Time!.Value);
        var step = new MoveHeld(move, flight.From, flight.To, message.Kind, message.Subject, null) { Time = time };
        var alike = held.FindAll(step.Matches);
        var json = new JObject
        {
            ["do"] = move == Move.Deliver ? "deliver" : "drop",
            ["from"] = _run.Roster[flight.From],
            ["to"] = _run.Roster[flight.To],
            ["message"] = message.Kind.ToString().ToLowerInvariant(),
        };
        if (message.Subject is not null)
            json["key"] = message.Subject;
        if (alike.Count > 1)
            json["nth"] = (step = step with { Nth = alike.FindIndex(other => ReferenceEquals(other, flight)) + 1 }).Nth;
        json["time"] = Quantities.Describe(time);
        return new Line(step, json);
    }

    private ulong Hash(Flight flight, ulong session)
    {
        var ends = ((long)flight.From << 40) + ((long)flight.To << 20) + flight.Session.Transfer.SessionsLeft;
        return StableHash.Mix(StableHash.Mix(session, ends), flight.Messages[0].Describe(_run.Sites.NameOf));
    }

    /// <summary>
    /// What a replica stores is all of its state outside sessions. What it shows covers a protocol that stores nothing.
    /// </summary>
    private async Task<ulong[]> HashReplicas()
    {
        var hashes = new ulong[_run.Roster.Count];
        for (var replica = 0; replica < hashes.Length; replica++)
        {
            var shown = stage.Replicas.IsRunning(replica)
                ? await stage.Ask(
                    replica, state => plot.Scenario.Family.Describe(state, _run.Items, _run.Sites.NameOf, int.MaxValue))
                : [];
            hashes[replica] = _run.Store!.Read(Row.Replica(_run.Roster[replica])).Aggregate(
                StableHash.Mix(stage.Replicas.BackupsFingerprint(replica), shown.ToString(Formatting.None)), Row.MixInto);
        }

        return hashes;
    }
}
