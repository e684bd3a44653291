using System.Collections.Immutable;
using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Kinds.Bayou;
using ActorReplicas.Kinds.Engines;
using ActorReplicas.Kinds.Items;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.TestKit;

/// <summary>One replica of a <see cref="TestCluster"/>. Reading it changes nothing and takes no virtual time.</summary>
public sealed class TestReplica
{
    private readonly TestCluster _cluster;
    private readonly int _index;

    internal TestReplica(TestCluster cluster, int index)
    {
        _cluster = cluster;
        _index = index;
    }

    /// <summary>Its name.</summary>
    public string Name => _cluster.Scenario.Roster[_index];

    /// <summary>False after a crash, until its restart.</summary>
    public bool IsRunning => _cluster.Ask(new IsRunning(_index));

    /// <summary>What it claims to know, such as <c>{alice:2 bob:1} +bob:3</c>.</summary>
    public string Knowledge => Ask<ReplicaKind, IKnowledge>(new GetKnowledge()).Describe(_cluster.Sites.NameOf);

    /// <summary>The versions that it holds by key, siblings and tombstones included.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<ItemVersion>> Items =>
        Ask<ItemKind, ItemsHeld>(new GetItems()).Versions
            .Where(versions => !versions.IsDefaultOrEmpty)
            .ToDictionary(versions => versions[0].Item.Name, versions => (IReadOnlyList<ItemVersion>)versions);

    /// <summary>Bayou: its write log in order, committed writes first, without those that it has truncated.</summary>
    public IReadOnlyList<LoggedWrite> Log => [.. Ask<BayouKind, ImmutableArray<LogEntry>>(new GetLog())
        .Select(entry => new LoggedWrite(entry.Write.Describe(_cluster.Sites.NameOf), entry.Number > 0))];

    /// <summary>Writes a value, which may be anything that Newtonsoft.Json can serialize.</summary>
    public void Put(string key, object value) => Write(key, Content.Of(JToken.FromObject(value)));

    /// <summary>Deletes an item, leaving a tombstone.</summary>
    public void Delete(string key) => Write(key, Content.Deleted);

    /// <summary>The live values of an item: none, one, or several siblings in site order.</summary>
    public IReadOnlyList<T> Values<T>(string key)
    {
        if (_cluster.Scenario.Kind is EngineKind)
        {
            var shown = Ask<EngineKind, ImmutableArray<string>>(new GetShown(key));
            return [.. shown.Select(json => JsonValues.Parse(json).ToObject<T>()!)];
        }

        Require<ItemKind>();
        var values = _cluster.Ask(new ReadItem(_index, key)).Versions.Select(version => version.Content.Value);
        return [.. values.OfType<JToken>().Select(value => value.ToObject<T>()!)];
    }

    /// <summary>Bayou: the rows that a query gives in the full view, or in the committed one.</summary>
    public IReadOnlyList<IReadOnlyList<object?>> Query(string sql, bool committed = false)
    {
        var answer = Ask<BayouKind, QueryAnswer>(new RunQuery(new Statement(sql), committed ? View.Committed : View.Full));
        return answer.Failure is null
            ? [.. answer.Rows.Select(row => row.Values)]
            : throw new InvalidOperationException(answer.Failure);
    }

    /// <summary>Stops its actor. Sessions with it are cut.</summary>
    public void Crash() => _cluster.Complete(new Crash(_index));

    /// <summary>Starts a new actor from what it had stored.</summary>
    public void Restart() => _cluster.Complete(new Restart(_index));

    /// <summary>Its items and knowledge, or its tables and log, for people.</summary>
    public override string ToString()
    {
        if (!IsRunning)
            return $"{Name} is not running";
        var state = (JObject)JsonValues.Parse(Ask<ReplicaKind, string>(new Describe(_cluster.Sites)));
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
        if (_cluster.Scenario.Kind is EngineKind)
        {
            Require<EngineKind>();
            _cluster.Complete(new WriteToEngine(_index, new WriteKey(key, content.Json)));
            return;
        }

        Require<ItemKind>();
        _cluster.Complete(new Put(_index, key, content));
    }

    private T Ask<TKind, T>(Request<T> request)
    {
        Require<TKind>();
        return _cluster.Ask(new AskReplica<T>(_index, request));
    }

    private void Require<TKind>()
    {
        if (!IsRunning)
            throw new InvalidOperationException($"{Name} is not running.");
        if (_cluster.Scenario.Kind is not TKind)
            throw new InvalidOperationException($"Protocol {_cluster.Scenario.Kind.Protocol} has no such thing.");
    }
}

/// <summary>A write in a Bayou replica's log.</summary>
public sealed record LoggedWrite
{
    internal LoggedWrite(string description, bool isCommitted)
    {
        Description = description;
        IsCommitted = isCommitted;
    }

    /// <summary>Its id, and the name that the script gave it.</summary>
    public string Description { get; }

    /// <summary>Whether this replica knows it to be committed, and so stable.</summary>
    public bool IsCommitted { get; }
}
