namespace Orders;

public sealed record PlaceOrder;

public sealed record CancelOrder;

public sealed record Reserve(string Order);

public sealed record Reserved(string Order);

public sealed record Release(string Order);

public sealed record Ship(string Order);

public sealed record Charge(string Order);

public sealed record Charged(string Order);

public sealed record Refund(string Order);

/// <summary>A service did not answer, however often it was asked.</summary>
public sealed record GaveUp;
