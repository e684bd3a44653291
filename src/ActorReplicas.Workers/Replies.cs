using ActorReplicas.Emulator;
using ActorReplicas.Search.Stress;

namespace ActorReplicas.Workers;

/// <summary>
/// Results as they travel. A <see cref="Violation"/> is public and cannot be made from outside, hence these twins.
/// </summary>
internal sealed record ViolationReply(
    string Check, long Seed, string Message, TimeSpan? Time, IReadOnlyList<string> Replicas, string? Item)
{
    public static ViolationReply Of(Violation found) =>
        new(found.Check, found.Seed, found.Message, found.Time, found.Replicas, found.Item);

    public Violation ToViolation() => new(Check, Seed, Message) { Time = Time, Replicas = Replicas, Item = Item };
}

internal sealed record RunReply(RunResult Result, ViolationReply[] Violations)
{
    public static RunReply Of(RunResult result) =>
        new(result with { Violations = [] }, [.. result.Violations.Select(ViolationReply.Of)]);

    public RunResult ToResult() => Result with { Violations = [.. Violations.Select(found => found.ToViolation())] };
}

internal sealed record SeedReply(SeedResult Result, ViolationReply? Violation)
{
    public static SeedReply Of(SeedResult result) =>
        new(result with { Violation = null }, result.Violation is { } found ? ViolationReply.Of(found) : null);

    public SeedResult ToResult() => Result with { Violation = Violation?.ToViolation() };
}
