using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.TestKit;

/// <summary>One replica of a <see cref="TestCluster"/>. Reading it changes nothing and takes no virtual time.</summary>
public sealed class TestReplica
{
    private readonly TestCluster _cluster;
    private readonly int _index;

    internal TestReplica(TestCluster cluster, int index) => (_cluster, _index) = (cluster, index);

    /// <summary>Its name.</summary>
    public string Name => _cluster.Scenario.Roster[_index];

    /// <summary>False after a crash, until its restart.</summary>
    public bool IsRunning => _cluster.Ask(stage => Task.FromResult(stage.Replicas.IsRunning(_index)));

    /// <summary>What it claims to know, such as <c>{alice:2 bob:1} +bob:3</c>.</summary>
    public string Knowledge => Read((IReplica replica, RunContext run) => replica.Knowledge.Describe(run.Sites.NameOf));

    /// <summary>The versions that it holds by key, siblings and tombstones included.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<ItemVersion>> Items =>
        Read((IItemReplica replica, RunContext run) => run.Items.All
        .Where(item => !replica.Read(item).IsEmpty)
        .ToDictionary(item => item.Name, item => (IReadOnlyList<ItemVersion>)replica.Read(item)));

    /// <summary>Bayou: its write log in order, committed writes first, without those that it has truncated.</summary>
    public IReadOnlyList<LoggedWrite> Log => Read((BayouReplica replica, RunContext run) =>
        replica.Log.After(replica.Log.Omitted)
            .Select(entry => new LoggedWrite(entry.Write.Describe(run.Sites.NameOf), replica.IsStable(entry.Write.Id))).ToList());

    /// <summary>Writes a value, which may be anything that Newtonsoft.Json can serialize.</summary>
    public void Put(string key, object value) => Write(key, Content.Of(JToken.FromObject(value)));

    /// <summary>Deletes an item, leaving a tombstone.</summary>
    public void Delete(string key) => Write(key, Content.Deleted);

    /// <summary>The live values of an item: none, one, or several siblings in site order.</summary>
    public IReadOnlyList<T> Values<T>(string key) => Read((IItemReplica replica, RunContext run) =>
        replica.Read(run.Items[key]).Select(version => version.Content.Value).OfType<JToken>().ToList())
            .ConvertAll(value => value.ToObject<T>()!);

    /// <summary>Bayou: the rows that a query gives in the full view, or in the committed one.</summary>
    public IReadOnlyList<IReadOnlyList<object?>> Query(string sql, bool committed = false) =>
        Read((BayouReplica replica, RunContext _) =>
        (IReadOnlyList<IReadOnlyList<object?>>)replica.Views.Query(new Statement(sql),
            committed ? View.Committed : View.Full).Rows);

    /// <summary>Stops its actor. Sessions with it are cut.</summary>
    public void Crash() => _cluster.Complete(new Crash(_index));

    /// <summary>Starts a new actor from what it had stored.</summary>
    public void Restart() => _cluster.Complete(new Restart(_index));

    /// <summary>Its items and knowledge, or its tables and log, for people.</summary>
    public override string ToString()
    {
        if (!IsRunning)
            return $"{Name} is not running";
        var state =
            Read((IReplica replica, RunContext run) => run.Scenario.Family.Describe(replica, run.Items, run.Sites.NameOf));
        return string.Join('\n', state.Properties().SelectMany(part => part.Value switch
        {
            JObject entries => entries.Properties().Select(entry => $"{entry.Name} = {entry.Value}"),
            JArray entries => entries.Select(entry => $"{part.Name}: {entry}"),
            _ => [$"{part.Name}: {part.Value}"],
        }));
    }

    private void Write(string key, Content content)
    {
        ArgumentException.ThrowIfNullOrEmpty(key);

        // Refuses a crashed replica, or a protocol without items, where a script would only leave a note.
        Read((IItemReplica _, RunContext _) => true);
        _cluster.Complete(new Put(_index, key, content));
    }

    /// <summary>Asks the replica's actor. What goes wrong is thrown here, and not in the actor.</summary>
    private T Read<TReplica, T>(Func<TReplica, RunContext, T> read)
    {
        if (!IsRunning)
            throw new InvalidOperationException($"{Name} is not running.");
        var answer = _cluster.Ask(stage => stage.Ask(_index, state =>
        {
            try
            {
                return state is TReplica replica
                    ? Task.FromResult(read(replica, stage.Run))
                    : throw new InvalidOperationException(
                        $"Protocol {stage.Run.Scenario.Family.Protocol.Name} has no such thing.");
            }
            catch (Exception failure) when (failure is InvalidOperationException or WriteFailure)
            {
                return Task.FromException<T>(new InvalidOperationException(failure.Message));
            }
        }));
        return answer.GetAwaiter().GetResult();
    }
}

/// <summary>A write in a Bayou replica's log.</summary>
public sealed record LoggedWrite
{
    internal LoggedWrite(string description, bool isCommitted) => (Description, IsCommitted) = (description, isCommitted);

    /// <summary>Its id, and the name that the script gave it.</summary>
    public string Description { get; }

    /// <summary>Whether this replica knows it to be committed, and so stable.</summary>
    public bool IsCommitted { get; }
}
