namespace ActorReplicas.Stepping.Schedules;

/// <summary>One decision. Zero is the plain way: the oldest that waits, or no fault. Any other value is a departure.</summary>
internal readonly record struct Choice(int Value, int Options);

/// <summary>Writes down another chooser's decisions. A lane is named by its age, which means the same in a similar run.</summary>
internal sealed class Recorder(Chooser inner) : Chooser
{
    public List<Choice> Choices { get; } = [];

    public override int Pick(List<Lane> lanes)
    {
        var index = inner.Pick(lanes);
        if (lanes.Count > 1)
            Choices.Add(new Choice(lanes.Count(lane => lane.First.Order < lanes[index].First.Order), lanes.Count));
        return index;
    }

    public override bool Chance(double rate)
    {
        var strikes = inner.Chance(rate);
        Choices.Add(new Choice(strikes ? 1 : 0, 2));
        return strikes;
    }
}
