using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Scenarios;
using Newtonsoft.Json;

namespace ActorReplicas.Reports;

/// <summary>Writes one run's events as JSON Lines. Fields without a value are left out.</summary>
internal sealed class TraceFile(TextWriter writer, RunOrder run) : ITraceSink
{
    public bool WantsStates => false;

    public void Write(TraceEvent traced)
    {
        using var json = new JsonTextWriter(writer) { CloseOutput = false };
        var roster = run.Scenario.Roster;
        json.WriteStartObject();
        Field("point", run.Point);
        Field("seed", run.Seed);
        Field("time", traced.Time.TotalSeconds);
        Field("event", traced.Kind.ToString().ToLowerInvariant());
        Field("replica", traced.Replica is { } replica ? roster[replica] : null);
        Field("peer", traced.Peer is { } peer ? roster[peer] : null);
        Field("session", traced.Session);
        Field("message", traced.Message?.ToString().ToLowerInvariant());
        Field("sent", traced.SentAt?.TotalSeconds);
        Field("item", traced.Item);
        Field("cause", traced.Cause);
        Field("text", traced.Text);
        json.WriteEndObject();
        writer.WriteLine();

        void Field(string name, object? value)
        {
            if (value is null)
                return;
            json.WritePropertyName(name);
            json.WriteValue(value);
        }
    }
}
