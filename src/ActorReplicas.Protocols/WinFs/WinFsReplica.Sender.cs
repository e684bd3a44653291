using System.Runtime.InteropServices;

namespace ActorReplicas.Protocols.WinFs;

/// <summary>The sender's end of a session. It keeps no state, so any number of sessions may overlap.</summary>
internal sealed partial class WinFsReplica
{
    private readonly List<Filed> _candidates = [];

    private int _answers;

    private void AnswerInit(WinFsInit init, IEffects effects)
    {
        var answer = new Answer(_answers++, Known, Forgotten);
        var sent = 0;
        CollectCandidates(init.Known);
        effects.ExpectToSend(_candidates.Count + 1);
        var candidates = CollectionsMarshal.AsSpan(_candidates);
        for (var i = 0; i < candidates.Length; i++)
        {
            foreach (var coming in Lookahead.At<Filed>(candidates, i))
                _ = Table.Find(coming);

            if (Table.Find(candidates[i]) is ({ } version, var predecessors))
                effects.Send(new WinFsData(version, predecessors, answer, sent++));
        }

        _candidates.Reset();
        effects.Send(new WinFsComplete(answer, sent, InventoryFor(init, effects)));
    }

    /// <summary>Rule 2. Finds the versions that the receiver lacks, by site and then oldest first.</summary>
    private void CollectCandidates(Knowledge theirs)
    {
        var mine = _knowledge.HasExceptions ? _knowledge.Highest() : _knowledge.Vector;
        for (var pair = mine.DifferencesFrom(theirs.Vector); pair.MoveNext();)
        {
            for (var sites = pair.Mine.LeadOver(pair.Theirs); sites != 0; sites &= sites - 1)
            {
                var latest = pair.Mine.FirstOf(sites);
                Table.Index.Collect(pair.Theirs[latest.Site], latest, _knowledge, theirs, _candidates);
            }
        }
    }

    private Inventory? InventoryFor(WinFsInit init, IEffects effects)
    {
        // Rule 7: the receiver may hold something whose tombstone can no longer be sent.
        if (Forgotten.Size > 0 && !init.Known.Vector.Covers(Forgotten))
        {
            effects.Reached("full enumeration");
            return new Inventory(IsFull: true, Table.Items.ToDictionary(item => item, Read));
        }

        return init.InConflict.Length == 0
            ? null
            : new Inventory(IsFull: false, init.InConflict.ToDictionary(item => item, Read));
    }
}
