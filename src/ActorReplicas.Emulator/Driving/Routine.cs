using ActorReplicas.Emulator.Messages;

namespace ActorReplicas.Emulator.Driving;

/// <summary>A request to the driver. It is carried out over many of the driver's turns, and beside other routines.</summary>
internal interface IRoutine
{
    Task<Reply> Run(Driver driver);
}

internal abstract record Routine : Request, IRoutine
{
    public abstract Task Perform(Driver driver);

    async Task<Reply> IRoutine.Run(Driver driver)
    {
        await Perform(driver);
        return new Reply(this);
    }
}

internal abstract record Routine<TAnswer> : Request<TAnswer>, IRoutine
{
    public abstract Task<TAnswer> Perform(Driver driver);

    async Task<Reply> IRoutine.Run(Driver driver) => Answered(await Perform(driver));
}

internal sealed record IsRunning(int Replica) : Routine<bool>
{
    public override Task<bool> Perform(Driver driver) => Task.FromResult(driver.Replicas.IsRunning(Replica));
}

/// <summary>Passes a request on to a replica, which must be running.</summary>
internal sealed record AskReplica<TAnswer>(int Replica, Request<TAnswer> Request) : Routine<TAnswer>
{
    public override Task<TAnswer> Perform(Driver driver) => driver.Ask(Replica, Request);
}

internal sealed record TellFabric(Request Request) : Routine
{
    public override Task Perform(Driver driver) => driver.TellFabric(Request);
}
