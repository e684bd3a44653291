using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols.Tests;

/// <summary>Bare state machines, with their messages carried by the test.</summary>
internal sealed class Bench : IEffects
{
    private readonly IProtocol _protocol;
    private readonly ConflictPolicy _policy;
    private readonly Dictionary<string, JToken>[] _rows;
    private readonly List<SyncMessage> _sent = [];
    private int _current;
    private int _sessions;

    public Bench(IProtocol protocol, int replicas, ConflictPolicy policy)
    {
        (_protocol, _policy) = (protocol, policy);
        _rows = [.. Enumerable.Range(0, replicas).Select(_ => new Dictionary<string, JToken>())];
        Replicas = new IItemReplica[replicas];
        for (var replica = 0; replica < replicas; replica++)
            Restart(replica);
    }

    public static TheoryData<string> Protocols => ["winfs", "version-vector"];

    public ItemCatalog Items { get; } = new();

    public IItemReplica[] Replicas { get; }

    public int Conflicts { get; private set; }

    public bool IsStoring => true;

    public static IProtocol Named(string name) =>
        name == "winfs" ? WinFs.WinFsProtocol.Correct : new VersionVectors.VersionVectorProtocol();

    public void Restart(int replica) =>
        Replicas[replica] = (IItemReplica)_protocol.CreateReplica(
            new ReplicaSetup(replica, Items) { Conflicts = _policy, Stored = _rows[replica] });

    public ItemVersion Put(int replica, string key, JToken value)
    {
        At(replica, state => state.Execute(new Update(Items[key], Content.Of(value)), TimeSpan.Zero, this));
        return Replicas[replica].Read(Items[key]).Single();
    }

    public (int Session, SyncMessage Init) Open(int receiver) =>
        (++_sessions, At(receiver, state => state.Pull(_sessions, this)).Single());

    public List<SyncMessage> Deliver(int replica, int session, SyncMessage message) => At(replica, state =>
    {
        state.Receive(session, message, this);
        state.EndBatch(this);
    });

    public void Close(int receiver, int session) => At(receiver, state => state.Close(session, this));

    public void Pull(int receiver, int sender)
    {
        var (session, init) = Open(receiver);
        Deliver(sender, session, init).ForEach(message => Deliver(receiver, session, message));
        Close(receiver, session);
    }

    public string Values(int replica, string key) =>
        string.Join(" ", Replicas[replica].Read(Items[key]).Select(version => version.Content));

    public void Send(SyncMessage message) => _sent.Add(message);

    public void Store(string key, JToken value)
    {
        if (value is null)
            _rows[_current].Remove(key);
        else
            _rows[_current][key] = JsonValues.Parse(value.ToString());
    }

    public void Observe(Fact fact) => Conflicts += fact is ConflictDetected ? 1 : 0;

    public void Reached(string path)
    {
    }

    private List<SyncMessage> At(int replica, Action<IItemReplica> input)
    {
        _current = replica;
        _sent.Clear();
        input(Replicas[replica]);
        return [.. _sent];
    }
}
