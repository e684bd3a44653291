namespace ActorReplicas.Stepping.Schedules;

/// <summary>Keeps to the order of a story as far as it can, except for a stretch that it plays the plain way.</summary>
/// <param name="story">What happened in an earlier run.</param>
/// <param name="plain">The places in the story at which the oldest goes first.</param>
/// <param name="strikes">Which faults strike. Any beyond these do not.</param>
internal sealed class Retelling(Story story, (int From, int To) plain, IReadOnlyList<bool> strikes) : Chooser
{
    private readonly Dictionary<string, int> _counts = [];
    private int _faults;

    public override int Pick(List<Lane> lanes)
    {
        var options = lanes.Select((lane, index) => (Index: index, Name: Story.NameOf(lane.First), lane.First.Order)).ToList();
        var next = options.MinBy(option => (PlaceOf(option.Name), option.Order));
        if (PlaceOf(next.Name) >= plain.From && PlaceOf(next.Name) < plain.To)
            next = options.MinBy(option => option.Order);
        _counts[next.Name] = _counts.GetValueOrDefault(next.Name) + 1;
        return next.Index;
    }

    public override bool Chance(double rate) => strikes.ElementAtOrDefault(_faults++);

    private int PlaceOf(string name) => story.PlaceOf(name, _counts.GetValueOrDefault(name)) ?? int.MaxValue;
}
