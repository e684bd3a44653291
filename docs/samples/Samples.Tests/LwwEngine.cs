using ActorReplicas.Protocols;
using Akka.Actor;
using Akka.Cluster;
using Akka.DistributedData;
using Akka.DistributedData.Serialization;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace Samples;

/// <summary>Akka.DistributedData's LWWDictionary. A pull fetches the peer's whole state and merges it.</summary>
/// <param name="system">Only for Akka's serializer.</param>
public sealed class LwwEngine(ActorSystem system) : ISyncEngine
{
    private readonly ReplicatedDataSerializer _serializer = new((ExtendedActorSystem)system);

    public string Name => "lww-dictionary";

    public IEngineReplica Start(EngineSetup setup) => new Replica(setup, _serializer);

    private sealed class Replica : IEngineReplica
    {
        private readonly EngineSetup _setup;
        private readonly ReplicatedDataSerializer _serializer;
        private readonly UniqueAddress _node;
        private LWWDictionary<string, string> _items = LWWDictionary<string, string>.Empty;
        private long _writes;

        public Replica(EngineSetup setup, ReplicatedDataSerializer serializer)
        {
            _setup = setup;
            _serializer = serializer;
            _node = new UniqueAddress(new Address("akka", "sample", setup.Replica, 2552), setup.Site);
            if (setup.Stored is { } stored)
            {
                _writes = (long)stored["writes"]!;
                Merge(stored["state"]!);
            }
        }

        public void Put(string key, JToken value) =>
            _items = Versions.From(++_writes, () => _items.SetItem(_node, key, value.ToString(Formatting.None), Clock));

        public void Delete(string key) => _items = _items.Remove(_node, key);

        public IReadOnlyDictionary<string, IReadOnlyList<JToken>> Read() =>
            _items.ToDictionary(item => item.Key, IReadOnlyList<JToken> (item) => [JToken.Parse(item.Value)]);

        public JToken Save() =>
            new JObject { ["writes"] = _writes, ["state"] = Convert.ToBase64String(_serializer.ToBinary(_items)) };

        public void Pull(IEngineSession session) => session.Send(new JObject(), "send your state");

        public void Receive(IEngineSession session, JToken body)
        {
            if (body["state"] is { } state)
            {
                Merge(state);
                session.Done();
            }
            else
            {
                session.Send(Save(), "state");
            }
        }

        // The rule of Akka's default clock, on the replica's own time.
        private long Clock(long previous, string value) => Math.Max(_setup.Now, previous + 1);

        private void Merge(JToken state)
        {
            var other = _serializer.FromBinary(Convert.FromBase64String((string)state!), _serializer.Manifest(_items));
            _items = _items.Merge((LWWDictionary<string, string>)other);
        }
    }

    /// <summary>Akka numbers writes from one counter for the whole process, which would make each run of a seed differ.</summary>
    private abstract class Versions : Akka.DistributedData.VersionVector
    {
        public static T From<T>(long number, Func<T> write)
        {
            lock (Counter)
            {
                Counter.GetAndSet(number);
                return write();
            }
        }
    }
}
