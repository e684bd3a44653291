using ActorReplicas.DataFiles;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Stepping;

namespace ActorReplicas.Emulator.Workloads;

/// <summary>A stretch of time with its own rates, each an average for one replica.</summary>
internal sealed record Phase(TimeSpan Duration, double UpdatesPerHour, double SyncsPerHour);

/// <summary>Updates and syncs arrive in virtual time, and overlap freely.</summary>
internal sealed record TimedWorkload(UpdateSettings Updates, TimeSpan Duration, IReadOnlyList<Phase> Phases) : Workload(Updates)
{
    /// <summary>If set, each replica also syncs this often, from a random moment on.</summary>
    public TimeSpan? SyncInterval { get; init; }

    /// <summary>If set, a pair syncs when its contact begins, and at other times only while in contact.</summary>
    public IReadOnlyList<Contact>? Contacts { get; init; }

    public override async Task Play(Driver driver)
    {
        var start = driver.Now;
        var update = CreateUpdater(driver);
        var replicas = driver.Run.Roster.Count;
        var partners = driver.Run.Random("partners");
        var initiators = driver.Run.Random("initiators");
        var syncs = new Queue<Task>();
        var inContact = new List<Contact>();
        var agenda = new Agenda();
        agenda.Add(Arrivals(phase => phase.UpdatesPerHour * replicas, driver.Run.Random("update-times")), time => time,
            _ => driver.Fork(update()));
        agenda.Add(Arrivals(phase => phase.SyncsPerHour * replicas, driver.Run.Random("sync-times")), time => time,
            _ => SyncFrom(initiators.Below(replicas)));
        agenda.Add(Ticks(replicas, driver.Run.Random("sync-offsets")), tick => tick.Time, tick => SyncFrom(tick.Replica));
        agenda.Add(Contacts ?? [], contact => contact.Start, Meet);

        for (var done = 1; agenda.Next(Duration) is var (time, happen); done++)
        {
            await driver.WaitUntil(start + time);
            happen();
            while (syncs.TryPeek(out var oldest) && oldest.IsCompleted)
                _ = syncs.Dequeue();
            if (done % EventsBetweenTidyings == 0)
                await driver.Tidy(time / Duration);
        }

        await driver.WaitUntil(start + Duration);
        foreach (var sync in syncs)
            await sync;

        void Meet(Contact contact)
        {
            inContact.RemoveAll(earlier => earlier.End < contact.Start);
            inContact.Add(contact);
            SyncDuring(contact, partners.Below(2) == 0 ? contact.A : contact.B);
        }

        void SyncDuring(Contact contact, int initiator) =>
            syncs.Enqueue(driver.Sync(initiator, contact.A == initiator ? contact.B : contact.A, until: start + contact.End));

        void SyncFrom(int replica)
        {
            var topology = driver.Scenario.Topology;
            if (Contacts is null && topology.Degree(replica) > 0)
                syncs.Enqueue(driver.Sync(replica, topology.Neighbour(replica, partners.Below(topology.Degree(replica)))));
            else if (inContact.FindAll(open => start + open.End >= driver.Now && (open.A == replica || open.B == replica)) is [_,
                ..] near)
                SyncDuring(partners.Pick(near), replica);
        }
    }

    /// <summary>
    /// A Poisson process whose rate follows the phases. It has no memory, so a wait can be redrawn at each phase's end.
    /// </summary>
    private IEnumerable<TimeSpan> Arrivals(Func<Phase, double> perHour, SeededRandom random)
    {
        for (var (phaseStart, index) = (TimeSpan.Zero, 0); phaseStart < Duration; index = (index + 1) % Phases.Count)
        {
            var phase = Phases[index];
            var rate = perHour(phase);
            for (var hours = random.Exponential() / rate; hours < phase.Duration.TotalHours; hours += random.Exponential() / rate)
                yield return phaseStart + TimeSpan.FromHours(hours);
            phaseStart += phase.Duration;
        }
    }

    private IEnumerable<(TimeSpan Time, int Replica)> Ticks(int replicas, SeededRandom random)
    {
        if (SyncInterval is not { } interval)
            yield break;
        var offsets = Enumerable.Range(0, replicas)
            .Select(replica => (Time: new TimeSpan(random.Below(interval.Ticks)), Replica: replica)).Order().ToList();
        for (var cycle = TimeSpan.Zero; cycle < Duration; cycle += interval)
        {
            foreach (var (offset, replica) in offsets)
                yield return (cycle + offset, replica);
        }
    }
}
