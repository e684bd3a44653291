namespace ActorReplicas.Stepping.Schedules;

/// <summary>Follows a schedule. Where that has ended, or names an option that is not there, it takes the plain way.</summary>
internal sealed class ScheduleChooser(Schedule schedule) : Chooser
{
    private int _position;

    public override int Pick(List<Lane> lanes) =>
        lanes.Count == 1 ? 0 : lanes.Index().OrderBy(lane => lane.Item.First.Order).ElementAt(Next(lanes.Count)).Index;

    public override bool Chance(double rate) => Next(2) == 1;

    private int Next(int options)
    {
        var value = schedule.Values.ElementAtOrDefault(_position++);
        return value < options ? value : 0;
    }
}
