using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou;

// A run without a database keeps these rows as they are, and reads them back without any JSON.

internal sealed record WriteRow(Write Write) : StoredValue
{
    public static WriteRow Of(StoredValue row) => row as WriteRow ?? new(Write.FromJson(row.ToJson()));

    public override JToken ToJson() => Write.ToJson();
}

internal sealed record CommitRow(WriteId Write, bool IsRejected) : StoredValue
{
    public static CommitRow Of(StoredValue row) => row as CommitRow ?? FromJson(row.ToJson());

    public override JToken ToJson() => Json.Object(("write", Write.ToJson()), ("rejected", IsRejected ? true : null));

    private static CommitRow FromJson(JToken json) => new(WriteId.FromJson(json["write"]!), json["rejected"] is not null);
}

internal sealed record CheckpointRow(Checkpoint Checkpoint) : StoredValue
{
    public static CheckpointRow Of(StoredValue row) => row as CheckpointRow ?? new(Checkpoint.FromJson(row.ToJson()));

    public override JToken ToJson() => Checkpoint.ToJson();
}
