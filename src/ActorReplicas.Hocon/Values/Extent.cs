namespace ActorReplicas.Hocon;

/// <summary>A value's size with shared parts counted each time, so that whoever walks a value can rely on the limits.</summary>
internal readonly record struct Extent(int Height, long Values, long Characters)
{
    public static Extent Empty => new(1, 1, 2);

    public Extent With(HoconValue child, int keyLength)
    {
        var (height, values, characters) = child.Extent;
        var indentation = 2 * values;
        return new(Math.Max(Height, height + 1), Values + values, Characters + keyLength + characters + indentation);
    }

    public Extent Checked(SourcePosition position) => this switch
    {
        { Height: > HoconLimits.Nesting } => throw HoconLimits.TooDeep(position),
        { Values: > HoconLimits.Values } => throw HoconLimits.TooManyValues(position),
        { Characters: > HoconLimits.ExpandedCharacters } =>
            throw HoconLimits.TooLarge(position, $"{HoconLimits.ExpandedCharacters >> 20} MB of text"),
        _ => this,
    };
}
