using System.Collections.Immutable;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Bayou.Tuples;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou;

/// <summary>What is left of the committed writes that a log has dropped.</summary>
/// <param name="Number">The commit number of the last.</param>
/// <param name="Omitted">The O vector: which writes they were.</param>
/// <param name="Data">The tables after them.</param>
/// <param name="Revocations">The revocations among them.</param>
internal sealed record Checkpoint(long Number, StampVector Omitted, Snapshot Data, IReadOnlyList<Revocation> Revocations)
{
    private static readonly ImmutableSortedDictionary<string, long> NoSizes =
        ImmutableSortedDictionary.Create<string, long>(StringComparer.Ordinal);

    /// <summary>The last hand-over among them.</summary>
    public Appointment? Appointment { get; init; }

    /// <summary>What it takes to send or to store. The tables hold only a token of a value with a stated size.</summary>
    public long Bytes => Math.Max(Data.Bytes, StatedBytes);

    /// <summary>The size that the last of them on each item stated, if any.</summary>
    private ImmutableSortedDictionary<string, long> Sizes { get; init; } = NoSizes;

    private long StatedBytes { get; init; }

    /// <summary>The checkpoint that also stands for the next committed writes, given the vector and tables after those.</summary>
    public static Checkpoint After(Checkpoint? earlier, IReadOnlyList<LogEntry> entries, StampVector omitted, Snapshot data)
    {
        var next = (earlier ?? new(0, omitted, data, [])) with { Number = entries[^1].Number, Omitted = omitted, Data = data };
        return entries.Aggregate(next, (checkpoint, entry) => checkpoint.Including(entry));
    }

    public JObject ToJson() => Json.Object(
        ("number", Number),
        ("omitted", Omitted.ToJson()),
        ("tables", Data.ToJson()),
        ("revocations", new JArray(Revocations.Select(revocation => revocation.ToJson()))),
        ("hand-over", Appointment?.ToJson()),
        ("sizes", Sizes.IsEmpty ? null : new JObject(Sizes.Select(size => new JProperty(size.Key, size.Value)))));

    public static Checkpoint FromJson(JToken json)
    {
        var stated = (json["sizes"] as JObject)?.Properties() ?? [];
        var sizes = NoSizes.AddRange(stated.Select(size => KeyValuePair.Create(size.Name, (long)size.Value)));
        return new(
            (long)json["number"]!, StampVector.FromJson(json["omitted"]!), Snapshot.FromJson(json["tables"]!),
            [.. json["revocations"]!.Select(Revocation.FromJson)])
        {
            Appointment = Bayou.Appointment.FromJson(json["hand-over"]),
            Sizes = sizes,
            StatedBytes = sizes.Values.Sum(),
        };
    }

    private Checkpoint Including(LogEntry entry)
    {
        var body = entry.Write.Body;
        var next = this with
        {
            Revocations = body.Revocation is null ? Revocations : [body.Revocation, .. Revocations],
            Appointment = Bayou.Appointment.By(entry) ?? Appointment,
        };
        return entry.IsRejected || body is not { Item: { } item, Size: { } size } ? next : next with
        {
            Sizes = size == 0 ? Sizes.Remove(item) : Sizes.SetItem(item, size),
            StatedBytes = StatedBytes + size - Sizes.GetValueOrDefault(item),
        };
    }
}
