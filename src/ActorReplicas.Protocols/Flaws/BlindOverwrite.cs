using System.Collections.Immutable;
using ActorReplicas.Protocols.WinFs;

namespace ActorReplicas.Protocols.Flaws;

/// <summary>
/// Looks for conflicts only among what it held when the session began, so a write made during the session is overwritten.
/// </summary>
internal sealed class BlindOverwrite(IProtocol winFs) : IProtocol
{
    public string Name => winFs.Name;

    public IReplica CreateReplica(ReplicaSetup setup) => new Replica((IItemReplica)winFs.CreateReplica(setup), setup.Site);

    private sealed class Replica(IItemReplica inner, int site) : IItemReplica
    {
        private readonly Dictionary<int, IKnowledge> _knownAtStart = [];

        public IKnowledge Knowledge => inner.Knowledge;

        public long MetadataSize => inner.MetadataSize;

        public ImmutableArray<ItemVersion> Read(ItemKey item) => inner.Read(item);

        public void Execute(Command command, TimeSpan now, IEffects effects) => inner.Execute(command, now, effects);

        public void Pull(int session, IEffects effects)
        {
            _knownAtStart[session] = inner.Knowledge;
            inner.Pull(session, effects);
        }

        public void Receive(int session, SyncMessage message, IEffects effects)
        {
            if (message is WinFsData data && _knownAtStart.TryGetValue(session, out var known))
            {
                VersionId[] overlooked = [.. Read(data.Version.Item).Select(held => held.Id)
                    .Where(id => id.Site == site && !known.Contains(data.Version.Item, id))];
                if (overlooked.Length > 0)
                    message = new WinFsData(data.Version, data.Copy.Predecessors.With(overlooked), data.Answer, data.Index);
            }

            inner.Receive(session, message, effects);
        }

        public void EndBatch(IEffects effects) => inner.EndBatch(effects);

        public void Close(int session, IEffects effects)
        {
            _knownAtStart.Remove(session);
            inner.Close(session, effects);
        }
    }
}
