namespace ActorReplicas.Stepping.Schedules;

/// <summary>
/// Writes down what another chooser lets happen, by name. A schedule's positions all shift when one decision changes, but
/// "the second Charge from saga to payments" stays what it was.
/// </summary>
internal sealed class Story(Chooser inner) : Chooser
{
    private readonly Dictionary<string, List<int>> _places = [];

    /// <summary>How many things have happened.</summary>
    public int Length { get; private set; }

    /// <summary>Whether each fault that could strike did.</summary>
    public List<bool> Strikes { get; } = [];

    public static string NameOf(Waiting waiting) => waiting switch
    {
        Letter letter =>
            $"{Delivery.NameOf(letter.Source)} {Delivery.NameOf(letter.Recipient)} {letter.Envelope.Message.GetType()}",
        _ => $"{Delivery.NameOf(waiting.Source)} {(waiting is Job { IsTask: true } ? "task" : "turn")}",
    };

    /// <summary>When the thing of that name happened after so many like it, if it did.</summary>
    public int? PlaceOf(string name, int earlier) =>
        _places.TryGetValue(name, out var places) && earlier < places.Count ? places[earlier] : null;

    public override int Pick(List<Lane> lanes)
    {
        var index = inner.Pick(lanes);
        var name = NameOf(lanes[index].First);
        _places.TryAdd(name, []);
        _places[name].Add(Length++);
        return index;
    }

    public override bool Chance(double rate)
    {
        Strikes.Add(inner.Chance(rate));
        return Strikes[^1];
    }
}
