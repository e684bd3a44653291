using ActorReplicas.Bayou;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>The observer's record of one write.</summary>
/// <param name="write">The write.</param>
/// <param name="causes">What the replica that accepted it held then.</param>
/// <param name="madeAt">When, counted from the start of the first run on the store.</param>
internal sealed class WriteRecord(Write write, StampVector causes, TimeSpan madeAt)
{
    public Write Write { get; } = write;

    public WriteId Id => Write.Id;

    public StampVector Causes { get; } = causes;

    public TimeSpan MadeAt { get; } = madeAt;

    /// <summary>The write that the same site accepted before it.</summary>
    public WriteId? Previous { get; set; }

    /// <summary>0 until it commits.</summary>
    public long Number { get; set; }

    public bool IsRejected { get; set; }

    /// <summary>Whether <see cref="StaleItems"/> has counted the replicas that lack it.</summary>
    public bool IsCounted { get; set; }

    /// <summary>What its client was first shown.</summary>
    public Outcome? First { get; set; }

    /// <summary>What came of it at its place in the commit order.</summary>
    public Outcome? Final { get; set; }

    /// <summary>The item that it updates, or null if it updates no data. SQL that names no item counts as one more.</summary>
    public string? Item => Write.Body is { Revocation: null, Heir: null } body ? body.Item ?? "" : null;

    public LogEntry Entry => new(Write, Number, IsRejected);

    /// <summary>The part that never changes.</summary>
    public JObject ToJson() => Json.Object(
        ("write", Write.ToJson()), ("causes", Causes.ToJson()), ("made-at", MadeAt.Ticks), ("first", ToJson(First)));

    public JObject CommitToJson() =>
        Json.Object(("write", Id.ToJson()), ("rejected", IsRejected ? true : null), ("final", ToJson(Final)));

    public static WriteRecord FromJson(JToken json) =>
        new(Write.FromJson(json["write"]!), StampVector.FromJson(json["causes"]!), new((long)json["made-at"]!))
        {
            First = OutcomeFromJson(json["first"]),
        };

    public static Outcome? OutcomeFromJson(JToken? json) => json is null ? null : new(
        Enum.Parse<OutcomeKind>((string)json["kind"]!, ignoreCase: true), (bool)json["ran-merge"]!,
        Convert.ToUInt64((string)json["revision"]!, 16), (string?)json["failure"]);

    public static JObject? ToJson(Outcome? outcome) => outcome is not { } known ? null : Json.Object(
        ("kind", known.Kind.ToString().ToLowerInvariant()), ("ran-merge", known.RanMerge), ("revision", $"{known.Revision:x}"),
        ("failure", known.Failure));
}
