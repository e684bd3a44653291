using ActorReplicas.Bayou.Access;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou;

/// <summary>A query, and the rows that it must return for a write's update to apply.</summary>
internal sealed record DependencyCheck(Statement Query, IReadOnlyList<IReadOnlyList<object?>> Expected);

/// <summary>What a client asks for: an update, when it is in conflict, and what to do then.</summary>
internal sealed record WriteBody(IReadOnlyList<Statement> Update)
{
    /// <summary>The id that a script gave it.</summary>
    public string? Name { get; init; }

    public DependencyCheck? Check { get; init; }

    /// <summary>The merge procedure, as the body of a JavaScript function.</summary>
    public string? Merge { get; init; }

    /// <summary>The merge procedure, as the name of a registered delegate.</summary>
    public string? Procedure { get; init; }

    /// <summary>What the merge procedure sees as <c>data</c>. It is text so that no execution can change it.</summary>
    public string? DataJson { get; init; }

    /// <summary>Revocations travel as writes.</summary>
    public Revocation? Revocation { get; init; }

    /// <summary>In a hand-over, the site that is the primary once this write has committed.</summary>
    public int? Heir { get; init; }

    /// <summary>The item that it updates, where that is known. Only metrics go by it.</summary>
    public string? Item { get; init; }

    /// <summary>The bytes that it counts as, or null for the length of its JSON.</summary>
    public long? Size { get; init; }

    /// <summary>The privilege that its author must have. A hand-over is a matter for servers.</summary>
    public Privilege Needs => Heir is null ? Privilege.Write : Privilege.Server;

    /// <summary>The statements that the client wrote itself.</summary>
    public IEnumerable<Statement> Statements => Check is null ? Update : Update.Prepend(Check.Query);

    /// <summary>Leaves out keys and signatures, which differ between runs.</summary>
    public ulong MixedInto(ulong hash) => Statements.Aggregate(
        StableHash.Mix(hash, $"{Name}|{Merge}|{Procedure}|{DataJson}|{Revocation?.Certificate.Name}{Heir}"),
        (mixed, statement) => statement.MixedInto(mixed));

    public JObject ToJson() => Json.Object(
        ("name", Name),
        ("update", new JArray(Update.Select(statement => statement.ToJson()))),
        ("check", Check?.Query.ToJson()),
        ("expect", Check is null ? null : SqlValues.ToJson(Check.Expected)),
        ("merge", Merge),
        ("procedure", Procedure),
        ("data", DataJson),
        ("revocation", Revocation?.ToJson()),
        ("heir", Heir),
        ("item", Item),
        ("size", Size));

    public static WriteBody FromJson(JToken json) => new([.. json["update"]!.Select(Statement.FromJson)])
    {
        Name = (string?)json["name"],
        Check = json["check"] is { } query ? new(Statement.FromJson(query), SqlValues.RowsFromJson(json["expect"]!)) : null,
        Merge = (string?)json["merge"],
        Procedure = (string?)json["procedure"],
        DataJson = (string?)json["data"],
        Revocation = json["revocation"] is { } revocation ? Revocation.FromJson(revocation) : null,
        Heir = (int?)json["heir"],
        Item = (string?)json["item"],
        Size = (long?)json["size"],
    };
}

/// <summary>A write that a replica has accepted. It is immutable, and replicas share it.</summary>
internal sealed class Write(WriteId id, WriteBody body, Proof? author = null)
{
    public static readonly Comparison<Write> InTentativeOrder = (left, right) => left.Id.CompareTo(right.Id);

    public WriteId Id { get; } = id;

    public WriteBody Body { get; } = body;

    /// <summary>Under access control, the submitter's certificate and signature, for the primary to check again.</summary>
    public Proof? Author { get; } = author;

    public ulong Fingerprint { get; } = body.MixedInto(id.MixedInto(0));

    /// <summary>What it takes to send or to store.</summary>
    public long Bytes { get; } = body.Size ?? JsonValues.Compact(body.ToJson()).Length;

    public string Describe(Func<int, string> siteName) =>
        Body.Name is null ? Id.Describe(siteName) : $"{Body.Name} ({Id.Describe(siteName)})";

    public JObject ToJson() => Json.Object(("id", Id.ToJson()), ("body", Body.ToJson()), ("author", Author?.ToJson()));

    public static Write FromJson(JToken json) => new(
        WriteId.FromJson(json["id"]!), WriteBody.FromJson(json["body"]!),
        json["author"] is { } proof ? Proof.FromJson(proof) : null);
}
