using ActorReplicas.Bayou.Access;

namespace ActorReplicas.Bayou;

[Flags]
internal enum Guarantees
{
    None = 0,
    ReadYourWrites = 1,
    MonotonicReads = 2,
    WritesFollowReads = 4,
    MonotonicWrites = 8,
    OnReads = ReadYourWrites | MonotonicReads,
    OnWrites = WritesFollowReads | MonotonicWrites,
    All = OnReads | OnWrites,
}

/// <summary>
/// A client's session, which it carries from server to server. A server that serves it hands back the next state.
/// </summary>
internal sealed record Client(string Name, Guarantees Guarantees = Guarantees.None)
{
    public static readonly IReadOnlyList<(Guarantees Guarantee, string Name)> GuaranteeNames =
    [
        (Guarantees.ReadYourWrites, "read-your-writes"), (Guarantees.MonotonicReads, "monotonic-reads"),
        (Guarantees.WritesFollowReads, "writes-follow-reads"), (Guarantees.MonotonicWrites, "monotonic-writes"),
    ];

    /// <summary>The writes that its reads could see.</summary>
    public StampVector Read { get; init; } = StampVector.Empty;

    /// <summary>The writes that it made.</summary>
    public StampVector Written { get; init; } = StampVector.Empty;

    public User? User { get; init; }

    /// <summary>Those that it keeps to protect itself from servers.</summary>
    public IReadOnlyList<Revocation> Revocations { get; init; } = [];

    public static string Describe(Guarantees guarantees) =>
        string.Join(" and ", GuaranteeNames.Where(named => guarantees.HasFlag(named.Guarantee)).Select(named => named.Name));

    /// <summary>Which of its guarantees, among those that bear on an operation, a view with these writes cannot meet.</summary>
    public Guarantees UnmetBy(StampVector view, Guarantees bearing) => Guarantees & bearing & (
        (view.Covers(Written) ? 0 : Guarantees.ReadYourWrites | Guarantees.MonotonicWrites) |
        (view.Covers(Read) ? 0 : Guarantees.MonotonicReads | Guarantees.WritesFollowReads));
}
