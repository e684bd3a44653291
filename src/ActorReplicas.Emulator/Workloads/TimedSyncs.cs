using ActorReplicas.DataFiles;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;

namespace ActorReplicas.Emulator.Workloads;

/// <summary>Starts the syncs of a timed workload, and knows which are still under way.</summary>
internal sealed class TimedSyncs(Driver driver, Partners partners, bool followsContacts)
{
    private readonly TimeSpan _start = driver.Now;
    private readonly Queue<Task> _started = [];
    private readonly List<Contact> _inContact = [];
    private readonly Dictionary<(int, int), (Task Sync, TimeSpan? Until)> _latestOnSlowLink = [];

    public void Meet(Contact contact)
    {
        _inContact.RemoveAll(earlier => earlier.End < contact.Start);
        _inContact.Add(contact);
        StartDuring(contact, partners.Random.Below(2) == 0 ? contact.A : contact.B);
    }

    public void StartFrom(int replica)
    {
        if (!followsContacts && driver.Run.Topology.Degree(replica) > 0)
        {
            Start(replica, partners.For(replica), until: null);
            return;
        }

        var near = _inContact.FindAll(open => _start + open.End >= driver.Now && (open.A == replica || open.B == replica));
        if (near.Count > 0)
            StartDuring(near[partners.Among(replica, near.ConvertAll(contact => OtherEnd(contact, replica)))], replica);
    }

    public async Task AllEnded()
    {
        foreach (var sync in _started)
            await sync;
    }

    private static int OtherEnd(Contact contact, int replica) => contact.A == replica ? contact.B : contact.A;

    private void StartDuring(Contact contact, int initiator) =>
        Start(initiator, OtherEnd(contact, initiator), _start + contact.End);

    private void Start(int initiator, int partner, TimeSpan? until)
    {
        // A second sync would ask again for all that the first is still carrying, and so on until the link is choked.
        var link = Topology.LinkOf(initiator, partner);
        if (_latestOnSlowLink.TryGetValue(link, out var latest) && !latest.Sync.IsCompleted && !(latest.Until <= driver.Now))
            return;

        while (_started.TryPeek(out var oldest) && oldest.IsCompleted)
            _ = _started.Dequeue();
        var sync = driver.Sync(initiator, partner, until);
        _started.Enqueue(sync);
        if (driver.Run.BitsPerSecond(initiator, partner) is not null)
            _latestOnSlowLink[link] = (sync, until);
    }
}
