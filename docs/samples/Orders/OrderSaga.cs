using Akka.Actor;
using Akka.Persistence;

namespace Orders;

public enum Stage
{
    New,
    Reserving,
    Charging,
    Shipped,
    Cancelled,
}

/// <summary>Reserves, charges and ships one order, and undoes it if the customer cancels or a service stays silent.</summary>
public sealed class OrderSaga : ReceivePersistentActor
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly IActorRef _warehouse;
    private readonly IActorRef _payments;
    private Stage _stage;

    public OrderSaga(string order, IActorRef warehouse, IActorRef payments)
    {
        PersistenceId = order;
        _warehouse = warehouse;
        _payments = payments;
        Recover<Stage>(stage => _stage = stage);
        Recover<RecoveryCompleted>(_ => Act());
        Command<PlaceOrder>(_ => _stage == Stage.New, _ => Enter(Stage.Reserving));
        Command<Reserved>(_ => _stage == Stage.Reserving, _ => Enter(Stage.Charging));
        Command<Charged>(_ => _stage == Stage.Charging, _ => Enter(Stage.Shipped));
        Command<CancelOrder>(_ => IsOpen, _ => Enter(Stage.Cancelled));
        Command<GaveUp>(_ => IsOpen, _ => Enter(Stage.Cancelled));

        // A request that was under way at the cancellation may succeed after it, and is then undone again.
        Command<Reserved>(_ => _stage == Stage.Cancelled, _ => Act());
        Command<Charged>(_ => _stage == Stage.Cancelled, _ => Act());
    }

    public override string PersistenceId { get; }

    private bool IsOpen => _stage is not (Stage.Shipped or Stage.Cancelled);

    private static async Task<object> AskTwice(IActorRef service, object request)
    {
        try
        {
            return await service.Ask(request, Patience).ConfigureAwait(false);
        }
        catch (AskTimeoutException)
        {
            return await service.Ask(request, Patience).ConfigureAwait(false);
        }
    }

    private void Enter(Stage stage) => Persist(stage, stored =>
    {
        _stage = stored;
        Act();
    });

    private void Act()
    {
        switch (_stage)
        {
            case Stage.Reserving:
                AskTwice(_warehouse, new Reserve(PersistenceId)).PipeTo(Self, failure: _ => new GaveUp());
                break;
            case Stage.Charging:
                AskTwice(_payments, new Charge(PersistenceId)).PipeTo(Self, failure: _ => new GaveUp());
                break;
            case Stage.Shipped:
                _warehouse.Tell(new Ship(PersistenceId));
                break;
            case Stage.Cancelled:
                _warehouse.Tell(new Release(PersistenceId));
                _payments.Tell(new Refund(PersistenceId));
                break;
        }
    }
}
