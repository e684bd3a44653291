using CsCheck;

namespace ActorReplicas.Protocols.Tests;

/// <summary>Holds the protocols to a model in which every version lists all its ancestors.</summary>
public sealed class CausalHistoryTests
{
    private const int Replicas = 4;

    private static readonly string[] Keys = ["x", "y"];

    [Theory]
    [MemberData(nameof(Bench.Protocols), MemberType = typeof(Bench))]
    public void Random_lossy_histories_give_the_models_siblings_and_conflicts(string protocol)
    {
        var (conflicts, ignored) = (0, 0);
        Gen.Select(Gen.Int[0, 19], Gen.Int[0, 9999], Gen.Int[0, 9999]).Array[150].Check(300, moves =>
        {
            var world = new World(protocol);
            foreach (var (move, first, second) in moves)
                world.Make(move, first, second);
            world.SettleAndCompare();
            (conflicts, ignored) = (conflicts + world.Conflicts, ignored + world.Ignored);
        });

        Assert.True(
            conflicts > 500 && ignored > 100, $"The histories were too tame: {conflicts} conflicts, {ignored} stale arrivals.");
    }

    private sealed class World(string protocol)
    {
        private readonly Bench _bench = new(Bench.Named(protocol), Replicas, new ConflictPolicy(null, AbsorbsIdentical: false));
        private readonly Dictionary<(string, VersionId), HashSet<VersionId>> _ancestry = [];
        private readonly Dictionary<(int, string), HashSet<VersionId>> _seen = [];
        private readonly List<(int Session, int Receiver, int To, SyncMessage Message)> _inFlight = [];

        public int Conflicts { get; private set; }

        public int Ignored { get; private set; }

        public void Make(int move, int first, int second)
        {
            var replica = first % Replicas;
            if (move < 3)
                Write(replica, Keys[second % Keys.Length]);
            else if (move < 7)
                Open(replica, (replica + 1 + (second % (Replicas - 1))) % Replicas);
            else if (move == 7 && second % 4 == 0)
                Restart(replica);
            else if (_inFlight.Count > 0)
                Move(first % _inFlight.Count, isDelivered: move > 9, stays: move == 10);
        }

        public void SettleAndCompare()
        {
            foreach (var (receiver, sender) in new[] { (0, 1), (0, 2), (0, 3), (1, 0), (2, 0), (3, 0) })
                _bench.Pull(receiver, sender);
            foreach (var key in Keys)
            {
                var latest =
                    Latest(key, [.. _ancestry.Keys.Where(version => version.Item1 == key).Select(version => version.Item2)]);
                Assert.All(Enumerable.Range(0, Replicas), replica => Assert.Equal(latest, Held(replica, key)));
            }
        }

        private void Write(int replica, string key)
        {
            var version = _bench.Put(replica, key, _ancestry.Count);
            Seen(replica, key).Add(version.Id);
            _ancestry.Add((key, version.Id), [.. Seen(replica, key)]);
        }

        private void Open(int receiver, int sender)
        {
            var (session, init) = _bench.Open(receiver);
            _inFlight.Add((session, receiver, sender, init));
        }

        private void Restart(int replica)
        {
            // As in the fabric, a crash ends the replica's own sessions, and no init from before it is answered after it.
            _inFlight.RemoveAll(flight => flight.Receiver == replica || flight.To == replica);
            _bench.Restart(replica);
        }

        private void Move(int index, bool isDelivered, bool stays)
        {
            var (session, receiver, to, message) = _inFlight[index];
            if (!stays)
                _inFlight.RemoveAt(index);
            if (isDelivered && message is DataMessage data)
                Arrive(session, to, data);
            else if (isDelivered)
                _inFlight.AddRange(_bench.Deliver(to, session, message).Select(answer => (session, receiver, receiver, answer)));
            if (!_inFlight.Exists(flight => flight.Session == session))
                _bench.Close(receiver, session);
        }

        private void Arrive(int session, int replica, DataMessage data)
        {
            var (key, id) = (data.Version.Item.Name, data.Version.Id);
            var isNew = !Seen(replica, key).Contains(id);
            Seen(replica, key).UnionWith(_ancestry[(key, id)]);
            var siblings = Latest(key, Seen(replica, key));
            Conflicts += isNew && siblings.Count > 1 ? 1 : 0;
            Ignored += isNew ? 0 : 1;

            _bench.Deliver(replica, session, data);

            Assert.Equal(siblings, Held(replica, key));
            Assert.Equal(Conflicts, _bench.Conflicts);
        }

        private HashSet<VersionId> Latest(string key, HashSet<VersionId> versions) =>
            [.. versions.Where(id => !versions.Any(other => other != id && _ancestry[(key, other)].Contains(id)))];

        private HashSet<VersionId> Held(int replica, string key) =>
            [.. _bench.Replicas[replica].Read(_bench.Items[key]).Select(version => version.Id)];

        private HashSet<VersionId> Seen(int replica, string key) =>
            _seen.TryGetValue((replica, key), out var seen) ? seen : _seen[(replica, key)] = [];
    }
}
