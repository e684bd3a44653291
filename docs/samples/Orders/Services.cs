using Akka.Actor;

namespace Orders;

public sealed class Warehouse : ReceiveActor
{
    public Warehouse(ISet<string> shipped)
    {
        HashSet<string> reserved = [];
        Receive<Reserve>(request =>
        {
            reserved.Add(request.Order);
            Sender.Tell(new Reserved(request.Order));
        });
        Receive<Release>(request => reserved.Remove(request.Order));
        Receive<Ship>(request =>
        {
            if (reserved.Remove(request.Order))
                shipped.Add(request.Order);
        });
    }
}

/// <summary>Charges an order at most once, however often it is asked.</summary>
public sealed class Payments : ReceiveActor
{
    /// <param name="paid">The orders whose money it holds.</param>
    /// <param name="isRefundFinal">The fix: a charge that comes after its refund takes nothing.</param>
    public Payments(ISet<string> paid, bool isRefundFinal)
    {
        HashSet<string> refunded = [];
        Receive<Charge>(request => !(isRefundFinal && refunded.Contains(request.Order)), request =>
        {
            paid.Add(request.Order);
            Sender.Tell(new Charged(request.Order));
        });
        Receive<Refund>(request =>
        {
            paid.Remove(request.Order);
            refunded.Add(request.Order);
        });
    }
}
