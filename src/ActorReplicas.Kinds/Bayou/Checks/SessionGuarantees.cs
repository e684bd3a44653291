using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Tracing;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>
/// A replica that serves a client has the writes that the client made and saw. Where it does not, that is a violation if the
/// client asked for the guarantee, and otherwise an anomaly to count. The vectors that clients carry are not consulted.
/// </summary>
internal sealed class SessionGuarantees(Observer observer, WriteHistory history, Metrics counts, StoredHistory stored)
{
    public const string Name = "session-guarantees";

    private readonly SortedDictionary<string, ClientPast> _clients = new(stored.Clients, StringComparer.Ordinal);
    private readonly SortedSet<string> _unsaved = new(StringComparer.Ordinal);

    public ulong Fingerprint =>
        _clients.Values.Aggregate(0UL, (hash, past) => past.Made.MixedInto(past.Seen.MixedInto(hash + 1)));

    public void InspectRead(int replica, Client client, View view)
    {
        var visible = view == View.Committed ? history.At(replica).Committed : history.At(replica).All;
        var past = PastOf(client.Name);
        Inspect(replica, client, Guarantees.ReadYourWrites, past.Made, visible);
        Inspect(replica, client, Guarantees.MonotonicReads, past.Seen, visible);
        Change(client.Name, past with { Seen = past.Seen.Union(visible) });
    }

    public void InspectWrite(int replica, Client client, WriteRecord write)
    {
        var past = PastOf(client.Name);
        Inspect(replica, client, Guarantees.WritesFollowReads, past.Seen, write.Causes);
        Inspect(replica, client, Guarantees.MonotonicWrites, past.Made, write.Causes);
        Change(client.Name, past with { Made = past.Made.With(write.Id) });
    }

    public void Keep(string client, Revocation revocation)
    {
        var past = PastOf(client);
        if (!Verifier.IsRevoked(revocation.Certificate, past.Revocations))
            Change(client, past with { Revocations = [.. past.Revocations, revocation] });
    }

    public List<(string Key, JToken? Value)> TakeChanges()
    {
        List<(string, JToken?)> rows = [.. _unsaved.Select(name => (StoredHistory.ClientRows + name, _clients[name].ToJson()))];
        _unsaved.Clear();
        return rows;
    }

    /// <summary>
    /// The two guarantees on writes must hold wherever a write goes, so it may never travel ahead of its causes.
    /// </summary>
    public void InspectArrival(int replica, WriteRecord write)
    {
        if (Missing(write.Causes, history.At(replica).All) is not { } cause)
            return;
        var name = history.Describe(write.Id);
        var message = Complaint.Of(
            expected: $"{observer.Name(replica)} to have {cause} before {name}, whose author could see it",
            happened: $"it took {name} first",
            why: "A write may depend on all that its author saw, so it must never travel ahead of that");
        observer.Violate(Name, message, name, replica);
    }

    private ClientPast PastOf(string client) => _clients.GetValueOrDefault(client, ClientPast.None);

    private void Change(string client, ClientPast past)
    {
        _clients[client] = past;
        _unsaved.Add(client);
    }

    private string? Missing(StampVector needed, StampVector visible) =>
        visible.Covers(needed) ? null : history.Describe(needed.Latest.First(write => !visible.Covers(write)));

    private void Inspect(int replica, Client client, Guarantees guarantee, StampVector needed, StampVector visible)
    {
        if (Missing(needed, visible) is not { } write)
            return;
        var name = Client.Describe(guarantee);
        if (client.Guarantees.HasFlag(guarantee))
        {
            var did = guarantee is Guarantees.ReadYourWrites or Guarantees.MonotonicWrites ? "made" : "has already seen";
            var message = Complaint.Of(
                expected: $"{observer.Name(replica)} to turn {client.Name} away until it had {write}",
                happened: "it served the request",
                why: $"{client.Name} {did} that write and asked for {name}, so it must never be served from data without it");
            observer.Violate(Name, message, write, replica);
            return;
        }

        counts[BayouMetric.Anomalies(name)]++;
        observer.Trace(TraceKind.Error, replica, $"served {client.Name} without {write}, against {name}");
    }
}
