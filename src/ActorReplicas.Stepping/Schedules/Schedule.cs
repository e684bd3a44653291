using System.Globalization;
using System.Text.RegularExpressions;

namespace ActorReplicas.Stepping.Schedules;

/// <summary>
/// All that decides a run: the seed of its random values, and the value of each <see cref="Choice"/>.
/// As text, <c>7/3.1/9.2</c> is seed 7, with option 1 at decision 3 and option 2 at decision 9.
/// </summary>
internal sealed partial class Schedule(long seed, IEnumerable<int> values)
{
    public const int MaxLength = 10_000_000;

    public long Seed => seed;

    /// <summary>Up to the last departure.</summary>
    public IReadOnlyList<int> Values { get; } = [.. values.Reverse().SkipWhile(value => value == 0).Reverse()];

    public int Departures => Values.Count(value => value != 0);

    public static Schedule Parse(string schedule)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        var match = Pattern().Match(schedule);
        if (!match.Success)
            throw NotASchedule();
        List<int> values = [];
        foreach (var (position, value) in Numbers("position").Zip(Numbers("value")))
        {
            if (position < values.Count || position >= MaxLength)
                throw NotASchedule();
            values.AddRange(Enumerable.Repeat(0, position - values.Count));
            values.Add(value);
        }

        return new Schedule(long.Parse(match.Groups["seed"].Value, CultureInfo.InvariantCulture), values);

        IEnumerable<int> Numbers(string group) =>
            match.Groups[group].Captures.Select(number => int.Parse(number.Value, CultureInfo.InvariantCulture));

        ArgumentException NotASchedule() => new(
            $"\"{schedule}\" is not a schedule. Copy one, such as 7/3.1/9.2, from the failure of a search.", nameof(schedule));
    }

    public override string ToString() => string.Join('/', Values.Index()
        .Where(choice => choice.Item != 0)
        .Select(choice => string.Create(CultureInfo.InvariantCulture, $"{choice.Index}.{choice.Item}"))
        .Prepend(seed.ToString(CultureInfo.InvariantCulture)));

    [GeneratedRegex(@"^(?<seed>[0-9]{1,18})(/(?<position>[0-9]{1,9})\.(?<value>[0-9]{1,9}))*$")]
    private static partial Regex Pattern();
}
