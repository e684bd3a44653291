using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Workloads;
using ActorReplicas.Hocon;

namespace ActorReplicas.Reports;

/// <summary>When each replica came to have each of a run's first updates.</summary>
internal sealed class Spread
{
    public const int MaxUpdates = 16;

    private static readonly (string Name, TimeSpan Length)[] Units =
        [("days", TimeSpan.FromDays(1)), ("hours", TimeSpan.FromHours(1)), ("minutes", TimeSpan.FromMinutes(1)),
            ("seconds", TimeSpan.FromSeconds(1))];

    private readonly List<TimeSpan>[] _times = [.. Enumerable.Range(0, MaxUpdates).Select(_ => new List<TimeSpan>())];

    public IEnumerable<IReadOnlyList<TimeSpan>> Updates => _times.Where(times => times.Count > 0);

    /// <summary>The largest unit in which an axis up to this length has a few whole steps.</summary>
    public static (string Name, TimeSpan Length) UnitFor(TimeSpan longest) =>
        Units.FirstOrDefault(unit => longest >= 3 * unit.Length, Units[^1]);

    public void Reach(int update, TimeSpan time) => _times[update].Add(time);

    public bool IsWhole(int replicas) => Array.TrueForAll(_times, times => times.Count == replicas);

    public Html? Figure(Scenario scenario)
    {
        if (Updates.ToList() is not [_, ..] updates)
            return null;
        var rounds = (scenario.Workload as RoundsWorkload)?.RoundLength;
        var (unit, length) = rounds is { } round ? ("rounds", round) : UnitFor(updates.Max(times => times[^1] - times[0]));

        // As in convergence-rounds, the round that made an update counts as 1.
        double Age(TimeSpan made, TimeSpan time) =>
            rounds is null ? (time - made) / length : Math.Floor(time / length) - Math.Floor(made / length) + 1;
        var ages = updates.ConvertAll(times => times.Select((time, index) => index == 0 ? 0 : Age(times[0], time)).ToList());
        var edge = ages.Max(each => each[^1]) is > 0 and var oldest ? oldest * 1.08 : 1;
        Line Staircase(string? name, Stroke stroke, IEnumerable<double> arrivals, double among) => Line.Exact(name, stroke, 0, [
            .. arrivals.Order().Index()
                .GroupBy(arrival => arrival.Item, (age, together) => (age, (together.Last().Index + 1) / among)),
            (edge, arrivals.Count() / among)]);

        List<Line> lines =
        [
            .. ages.Select((each, index) => Staircase(index == 0 ? "one update" : null, Stroke.FaintSteps, each, 1)),
            Staircase("mean", Stroke.Steps, ages.SelectMany(each => each), ages.Count),
        ];
        var chart = new Chart("How updates spread", $"{unit} since the update was made", "replicas that have it", lines);
        return Blocks.Figure(
            (chart with { CountsUp = true }).Draw(),
            $"The {(updates.Count == MaxUpdates ? "first " : "run's ")}{Words.Count(updates.Count, "update")}, "
                + "the last settling included. A replica counts once it has the update or a successor.");
    }
}
