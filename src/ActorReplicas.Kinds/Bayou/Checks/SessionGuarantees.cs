using ActorReplicas.Bayou;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Tracing;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>
/// A replica that serves a client has the writes that the client made and saw. Where it does not, that is a violation if the
/// client asked for the guarantee, and otherwise an anomaly to count. The vectors that clients carry are not consulted.
/// </summary>
internal sealed class SessionGuarantees(Observer observer, WriteHistory history, Metrics counts)
{
    public const string Name = "session-guarantees";

    private readonly SortedDictionary<string, (StampVector Seen, StampVector Made)> _clients = new(StringComparer.Ordinal);

    public ulong Fingerprint =>
        _clients.Values.Aggregate(0UL, (hash, past) => past.Made.MixedInto(past.Seen.MixedInto(hash + 1)));

    public void InspectRead(int replica, Client client, View view)
    {
        var visible = view == View.Committed ? history.At(replica).Committed : history.At(replica).All;
        var (seen, made) = PastOf(client);
        Inspect(replica, client, Guarantees.ReadYourWrites, made, visible);
        Inspect(replica, client, Guarantees.MonotonicReads, seen, visible);
        _clients[client.Name] = (seen.Union(visible), made);
    }

    public void InspectWrite(int replica, Client client, WriteRecord write)
    {
        var (seen, made) = PastOf(client);
        Inspect(replica, client, Guarantees.WritesFollowReads, seen, write.Causes);
        Inspect(replica, client, Guarantees.MonotonicWrites, made, write.Causes);
        _clients[client.Name] = (seen, made.With(write.Id));
    }

    /// <summary>
    /// The two guarantees on writes must hold wherever a write goes, so it may never travel ahead of its causes.
    /// </summary>
    public void InspectArrival(int replica, WriteRecord write)
    {
        if (Missing(write.Causes, history.At(replica).All) is not { } cause)
            return;
        var name = history.Describe(write.Id);
        observer.Violate(Name, $"{observer.Name(replica)} took {name} without {cause}, which came before it.", name, replica);
    }

    private (StampVector Seen, StampVector Made) PastOf(Client client) =>
        _clients.GetValueOrDefault(client.Name, (StampVector.Empty, StampVector.Empty));

    private string? Missing(StampVector needed, StampVector visible) =>
        visible.Covers(needed) ? null : history.Describe(needed.Latest.First(write => !visible.Covers(write)));

    private void Inspect(int replica, Client client, Guarantees guarantee, StampVector needed, StampVector visible)
    {
        if (Missing(needed, visible) is not { } write)
            return;
        var name = Client.Describe(guarantee);
        var anomaly = $"served {client.Name} without {write}, against {name}";
        if (client.Guarantees.HasFlag(guarantee))
        {
            observer.Violate(Name, $"{observer.Name(replica)} {anomaly}.", write, replica);
            return;
        }

        counts[BayouMetric.Anomalies(name)]++;
        observer.Trace(TraceKind.Error, replica, anomaly);
    }
}
