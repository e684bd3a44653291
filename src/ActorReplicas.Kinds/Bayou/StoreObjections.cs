using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou.Checks;
using ActorReplicas.Kinds.Bayou.Settings;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou;

/// <summary>
/// Finds why a scenario must not carry on from a store. Replicas execute their stored logs again, so a setting may change only
/// if every stored write still comes to the same.
/// </summary>
internal sealed class StoreObjections(IStore store, BayouSettings settings, Roster roster)
{
    private readonly StoredHistory _history = StoredHistory.Of(store);
    private readonly RunRecord _earlier = RunRows.Read(store, roster);

    /// <summary>The row by which a store remembers the settings that never change.</summary>
    public static JObject Identity(BayouSettings settings) => new()
    {
        ["primary"] = settings.Collection.Primary,
        ["schema"] = $"{settings.Collection.Schema.Fingerprint:x16}",
        ["flawed"] = settings.IsFlawed,
    };

    /// <summary>The end of a sentence about the store, or null if the run is safe.</summary>
    public string? First() => OtherCollection() ?? OtherAccess() ?? MissingProcedure() ?? OtherOutcome();

    private string? OtherCollection()
    {
        if (_history.Collection is not { } stored)
            return null;

        // Stored checkpoints fit only the schema that made them, and a second primary could give a number again.
        var wanted = Identity(settings);
        if (!JToken.DeepEquals(stored["primary"], wanted["primary"]) || !JToken.DeepEquals(stored["schema"], wanted["schema"]))
            return "holds a collection with another schema or primary";
        if (((bool?)stored["flawed"] ?? false) == settings.IsFlawed)
            return null;
        return settings.IsFlawed
            ? "was written without flaws, and the scenario's flaws would damage it"
            : "was written with flaws, so its tables cannot be trusted in a run without them";
    }

    private string? OtherAccess()
    {
        var members = Enumerable.Range(0, roster.Count).Except(_earlier.Retired);
        var held = members.Aggregate(StampVector.Empty, (all, member) => all.Union(_history.HeldBy(roster[member]).Latest));
        var undecided = _history.Writes.Where(write => write.Number == 0 && held.Covers(write.Id))
            .Select(write => write.Write)
            .Where(write => write.Body.Revocation is null);
        if (settings.Keyring is not null)
        {
            return undecided.FirstOrDefault(write => write.Author is null) is { } unsigned
                ? $"has the tentative write {Name(unsigned)} from a run without access control, which bayou.users would undo. "
                    + "Let it commit first, in a run without bayou.users"
                : null;
        }

        List<Revocation> revocations = [.. _history.Revocations];
        return undecided.FirstOrDefault(IsRevoked) is { } revoked
            ? $"has the tentative write {Name(revoked)} by a revoked user, which would commit without access control. "
                + "Let the primary decide on it first, in a run with bayou.users"
            : null;

        bool IsRevoked(Write write) => write.Author is { } author && Verifier.IsRevoked(author.Certificate, revocations);
    }

    private string? MissingProcedure() => _history.Writes
        .Select(write => write.Write.Body.Procedure)
        .FirstOrDefault(name => name is not null && !settings.Collection.Merger.HasProcedure(name)) is { } missing
        ? $"has writes that name the merge procedure {Words.Quote(missing)}, which is not loaded. Load it with --assembly"
        : null;

    // The code of a procedure in C# is not in the store, so it is known by its results.
    private string? OtherOutcome()
    {
        if (settings.IsFlawed || !_history.Order.Exists(write => write.Final is { RanMerge: true }))
            return null;
        using var tables = new TupleStore(settings.Collection.Schema);
        if (_history.Forgotten.Checkpoint is { } start)
            tables.Load(start.Data);
        foreach (var write in _history.Order)
        {
            var outcome = settings.Collection.Execute(write.Entry, tables).Outcome;
            if (write.Final?.HasEffectOf(outcome) == false)
            {
                return $"has the committed write {Name(write.Write)}, whose merge procedure now gives another result, "
                    + "so committed data would change";
            }
        }

        return null;
    }

    private string Name(Write write) => write.Describe(_earlier.Sites(roster).NameOf);
}
