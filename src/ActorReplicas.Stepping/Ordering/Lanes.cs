using System.Runtime.InteropServices;

namespace ActorReplicas.Stepping.Ordering;

/// <summary>All that waits, and the choice of the next. Without a chooser there is one lane.</summary>
internal sealed class Lanes(Chooser? chooser)
{
    private readonly Queue<Waiting> _inOrder = new();
    private readonly List<Lane> _lanes = [];
    private readonly Dictionary<LaneName, Lane> _named = [];

    /// <summary>The <see cref="Waiting.Order"/> of the next to be added.</summary>
    public long NextOrder { get; private set; }

    public bool IsEmpty => _inOrder.Count == 0 && _lanes.Count == 0;

    public void Add(LaneName name, Waiting waiting)
    {
        waiting.Order = NextOrder++;
        if (chooser is null)
        {
            _inOrder.Enqueue(waiting);
            return;
        }

        ref var lane = ref CollectionsMarshal.GetValueRefOrAddDefault(_named, name, out _);
        if (lane is null)
        {
            lane = new Lane(name, waiting);
            _lanes.Add(lane);
        }
        else
        {
            lane.Last.Next = waiting;
            lane.Last = waiting;
        }
    }

    public Waiting? Take()
    {
        if (_lanes.Count > 0)
            return TakeFrom(chooser!.Pick(_lanes));
        return _inOrder.TryDequeue(out var next) ? next : null;
    }

    /// <summary>Takes a task out of turn, for code that blocks on one.</summary>
    public Job? TakeTask()
    {
        if (_lanes.FindIndex(lane => lane.First is Job { IsTask: true }) is >= 0 and var index)
            return (Job)TakeFrom(index);
        var task = _inOrder.OfType<Job>().FirstOrDefault(job => job.IsTask);
        var others = _inOrder.Where(waiting => waiting != task).ToList();
        _inOrder.Clear();
        others.ForEach(_inOrder.Enqueue);
        return task;
    }

    private Waiting TakeFrom(int index)
    {
        var lane = _lanes[index];
        var taken = lane.First;
        if (taken.Next is { } next)
        {
            lane.First = next;
        }
        else
        {
            _named.Remove(lane.Name);
            _lanes[index] = _lanes[^1];
            _lanes.RemoveAt(_lanes.Count - 1);
        }

        return taken;
    }
}
