using ActorReplicas.DataFiles;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;

namespace ActorReplicas.Emulator.Workloads;

/// <summary>Updates and syncs arrive in virtual time, and overlap freely.</summary>
internal sealed record TimedWorkload(UpdateSettings Updates, TimeSpan Duration, IReadOnlyList<Pace> Paces) : Workload(Updates)
{
    /// <summary>If set, a pair syncs when its contact begins, and at other times only while in contact.</summary>
    public IReadOnlyList<Contact>? Contacts { get; init; }

    /// <summary>Updates to replay, in order of time.</summary>
    public IReadOnlyList<LoggedUpdate> Log { get; init; } = [];

    /// <summary>How long syncs go on after <see cref="Duration"/>, with no more updates.</summary>
    public TimeSpan WindDown { get; init; }

    public TimeSpan Length => Duration + WindDown;

    public override async Task Play(Driver driver)
    {
        var start = driver.Now;
        var run = driver.Run;
        var updater = new Updater(driver, Updates);
        var syncs = new TimedSyncs(driver, new Partners(driver, PrefersUnseen), followsContacts: Contacts is not null);
        var initiators = run.Random("initiators");

        var agenda = new Agenda();
        if (WindDown > TimeSpan.Zero)
            agenda.Add([Duration], time => time, _ => driver.Fork(driver.TellObserver(new StopStaleness())));
        agenda.Add(
            Log.TakeWhile(logged => logged.Time <= Duration),
            logged => logged.Time,
            logged => driver.Fork(updater.Make(new(logged.Replica, logged.Key))));
        foreach (var (index, pace) in Paces.Index())
        {
            List<int> writers = [.. Updates.Writers.Intersect(pace.Replicas)];
            var updates = pace.Arrivals(phase => phase.UpdatesPerHour, Duration, run.Random("update-times", index));
            agenda.Add(
                updates.TakeWhile(time => writers.Count > 0 && time <= Duration),
                time => time,
                _ => driver.Fork(updater.UpdateAtOneOf(writers)));
            agenda.Add(
                pace.Arrivals(phase => phase.SyncsPerHour, Length, run.Random("sync-times", index)),
                time => time,
                _ => syncs.StartFrom(initiators.Pick(pace.Replicas)));
            agenda.Add(
                pace.Ticks(Length, run.Random("sync-offsets", index)), tick => tick.Time, tick => syncs.StartFrom(tick.Replica));
        }

        agenda.Add(Contacts ?? [], contact => contact.Start, syncs.Meet);
        for (var done = 1; agenda.Next(Length) is var (time, happen); done++)
        {
            await driver.WaitUntil(start + time);
            happen();
            if (done % EventsBetweenTidyings == 0)
                await driver.Tidy(time / Length);
        }

        await driver.WaitUntil(start + Length);
        await syncs.AllEnded();
    }
}
