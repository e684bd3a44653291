namespace ActorReplicas.Stepping.Schedules;

/// <summary>
/// Probabilistic concurrency testing (PCT). Each lane gets a random priority and the highest goes next, except that at a few
/// random points the leader falls to the bottom. So a message can wait through any number of steps, which an even draw all but
/// never allows.
/// </summary>
internal sealed class PriorityChooser : RandomChooser
{
    private readonly SeededRandom _random;
    private readonly Dictionary<LaneName, double> _priorities = [];
    private readonly HashSet<int> _changePoints = [];
    private readonly int _fairAfter;
    private int _picks;

    /// <param name="seed">The run's seed.</param>
    /// <param name="depth">One more than the number of points where the leader falls.</param>
    /// <param name="length">How many decisions a run is expected to take.</param>
    public PriorityChooser(long seed, int depth, int length)
        : base(seed)
    {
        _random = new SeededRandom(seed, "priorities");
        for (var point = 1; point < depth; point++)
            _changePoints.Add(_random.Below(length));

        // An actor that polls by sending to itself would otherwise starve the rest, and fail the test for no fault of its own.
        _fairAfter = Math.Max(1000, 2 * length);
    }

    public override int Pick(List<Lane> lanes)
    {
        if (lanes.Count == 1 || _picks >= _fairAfter)
            return base.Pick(lanes);
        if (_changePoints.Contains(_picks++))
            _priorities[lanes[Leader(lanes)].Name] = -_picks;
        return Leader(lanes);
    }

    private int Leader(List<Lane> lanes) => lanes.Index().MaxBy(lane => PriorityOf(lane.Item.Name)).Index;

    private double PriorityOf(LaneName lane) =>
        _priorities.TryGetValue(lane, out var priority) ? priority : _priorities[lane] = _random.Fraction();
}
