using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Emulator.Storage;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>The observer's rows, as earlier runs left them.</summary>
internal sealed class StoredHistory
{
    public const string CollectionRow = "collection";
    public const string ForgottenRow = "forgotten";
    public const string WriteRows = "write/";
    public const string CommitRows = "commit/";
    public const string ReplicaRows = "replica/";
    public const string ClientRows = "client/";

    private readonly IReadOnlyDictionary<string, JToken> _rows;

    public StoredHistory(IReadOnlyDictionary<string, JToken> rows)
    {
        _rows = rows;
        Writes = [.. Under(WriteRows).Select(row => WriteRecord.FromJson(row.Value)).OrderBy(write => write.Id)];
        Forgotten = ForgottenWrites.FromJson(rows.GetValueOrDefault(ForgottenRow));
        var byId = Writes.ToDictionary(write => write.Id);
        while (rows.TryGetValue($"{CommitRows}{Forgotten.Count + Order.Count + 1}", out var commit))
        {
            var write = byId[WriteId.FromJson(commit["write"]!)];
            Order.Add(write);
            write.Number = Forgotten.Count + Order.Count;
            write.IsRejected = commit["rejected"] is not null;
            write.Final = WriteRecord.OutcomeFromJson(commit["final"]);
        }
    }

    /// <summary>Null in a new store.</summary>
    public JToken? Collection => _rows.GetValueOrDefault(CollectionRow);

    public ForgottenWrites Forgotten { get; }

    /// <summary>The others, in order of their ids.</summary>
    public List<WriteRecord> Writes { get; }

    /// <summary>Those of them that have committed, in commit order.</summary>
    public List<WriteRecord> Order { get; } = [];

    public Dictionary<string, ClientPast> Clients =>
        Under(ClientRows).ToDictionary(row => row.Name, row => ClientPast.FromJson(row.Value));

    /// <summary>The sites that hand-overs have named.</summary>
    public IEnumerable<int> Heirs =>
        Writes.Select(write => write.Write.Body.Heir).Append(Forgotten.Checkpoint?.Appointment?.Site).OfType<int>();

    public IEnumerable<Revocation> Revocations => Forgotten.RevocationsWith(Writes);

    public static StoredHistory Of(IStore store) => new(Row.Parse(store.Read(Row.Observer)));

    /// <summary>How many commits a replica has, and each site's latest write there.</summary>
    public (long Commits, StampVector Latest) HeldBy(string replica) => _rows.TryGetValue(ReplicaRows + replica, out var held)
        ? ((long)held["commits"]!, StampVector.FromJson(held["latest"]!))
        : (0, StampVector.Empty);

    private IEnumerable<(string Name, JToken Value)> Under(string prefix) => _rows
        .Where(row => row.Key.StartsWith(prefix, StringComparison.Ordinal))
        .Select(row => (row.Key[prefix.Length..], row.Value));
}
