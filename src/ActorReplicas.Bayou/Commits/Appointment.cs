using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou;

/// <summary>A committed hand-over: the site gives the commit numbers after this one.</summary>
internal readonly record struct Appointment(long Number, int Site)
{
    /// <summary>Null unless the entry is a hand-over that the primary has accepted.</summary>
    public static Appointment? By(LogEntry entry) =>
        entry is { Number: > 0, IsRejected: false, Write.Body.Heir: { } heir } ? new(entry.Number, heir) : null;

    public JObject ToJson() => new() { ["number"] = Number, ["site"] = Site };

    public static Appointment? FromJson(JToken? json) => json is null ? null : new((long)json["number"]!, (int)json["site"]!);
}
