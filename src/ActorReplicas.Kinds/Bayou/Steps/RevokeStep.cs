using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou.Settings;

namespace ActorReplicas.Kinds.Bayou.Steps;

/// <summary>A certificate's issuer revokes it, by a write at one replica. A client that is named keeps a copy.</summary>
internal sealed record RevokeStep(ClientCall Call, string? Id, Revocation Revocation) : ClientStep(Call)
{
    public static Step Read(Section step, BayouSettings settings, ScenarioContext context)
    {
        var call = ClientCall.Read(step, settings, context);
        var id = WriteStep.ReadId(step);
        if (settings.Keyring?.ReadRevocation(step) is { } revocation)
            return new RevokeStep(call, id, revocation);
        if (settings.Keyring is null)
            step.Problem("revokes a certificate, but access control is off", "Name some users in bayou.users.");
        step.AllowAnyKey();
        return new Settle();
    }

    public override async Task Perform(Driver driver)
    {
        await Ask(driver, client => new Submit(new([]) { Name = Id, Revocation = Revocation }, client));
        if (Call.Client is { } keeper)
            driver.Memory<ClientSessions>().Keep(driver, keeper, Revocation);
    }
}
