using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;

namespace ActorReplicas.Kinds.Bayou.Steps;

/// <summary>Makes another replica the primary, by a write at <paramref name="Replica"/> or else at the primary.</summary>
internal sealed record HandOverStep(int Heir, int? Replica, string? Id) : Step
{
    public static Step Read(Section step, ScenarioContext context) =>
        new HandOverStep(context.Replica(step["to"]), step["replica"].IfSet(context.Replica), WriteStep.ReadId(step));

    public override async Task Perform(Driver driver)
    {
        var (primary, heirIsMember) = await driver.AskObserver(new FindPrimary(Heir));
        if (!heirIsMember || (Replica ?? primary) is not { } replica)
        {
            var why = heirIsMember ? "the primary has retired or taken a new identity" : $"{driver.Run.Roster[Heir]} has retired";
            await driver.Note($"{Where}The hand-over did nothing, because {why}.");
            return;
        }

        var write = new WriteBody([]) { Name = Id, Heir = driver.Replicas.Sites.SiteOf(Heir) };
        await new WriteStep(new(replica, Client: null, IsRefused: null), write) { Position = Position }.Perform(driver);
    }
}
