using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Emulator.Bayou.Settings;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Steps;

namespace ActorReplicas.Emulator.Bayou.Steps;

/// <summary>A certificate's issuer revokes it, by a write at one replica. A client that is named keeps a copy.</summary>
internal sealed record RevokeStep(Request Request, string? Id, Revocation Revocation) : ClientStep(Request)
{
    public static Step Read(Section step, BayouSettings settings, Reading reading)
    {
        var (request, id) = (Request.Read(step, settings, reading), step["id"].IsSet ? step["id"].Name() : null);
        if (settings.Keyring?.ReadRevocation(step) is { } revocation)
            return new RevokeStep(request, id, revocation);
        if (settings.Keyring is null)
            step.Problem("revokes a certificate, but access control is off", "Name some users in bayou.users.");
        step.AllowAnyKey();
        return new Settle();
    }

    public override async Task Perform(Stage stage)
    {
        await Ask(stage, client => new Submit(new([]) { Name = Id, Revocation = Revocation }, client));
        if (Request.Client is { } keeper)
            stage.Shared<ClientDesk>().Keep(keeper, Revocation);
    }
}
