using System.Collections.Immutable;
using ActorReplicas.Protocols.VersionVectors;

namespace ActorReplicas.Protocols.Flaws;

/// <summary>Keeps two entries of a received vector to save room, so a successor can look concurrent with its ancestor.</summary>
internal sealed class PrunedVectors(IProtocol vectors) : IProtocol
{
    private const int MostEntries = 2;

    public string Name => vectors.Name;

    public IReplica CreateReplica(ReplicaSetup setup) => new Replica((IItemReplica)vectors.CreateReplica(setup));

    private sealed class Replica(IItemReplica inner) : IItemReplica
    {
        public IKnowledge Knowledge => inner.Knowledge;

        public long MetadataSize => inner.MetadataSize;

        public ImmutableArray<ItemVersion> Read(ItemKey item) => inner.Read(item);

        public void Execute(Command command, TimeSpan now, IEffects effects) => inner.Execute(command, now, effects);

        public void Pull(int session, IEffects effects) => inner.Pull(session, effects);

        public void Receive(int session, SyncMessage message, IEffects effects)
        {
            if (message is VectorData { Copy: var (version, predecessors) })
            {
                var kept = predecessors.Vector.Entries.OrderBy(entry => entry.Site == version.Id.Site).TakeLast(MostEntries);
                message = new VectorData(new Copy(version, Protocols.Knowledge.Of(VersionVector.Of(kept))));
            }

            inner.Receive(session, message, effects);
        }
    }
}
