using System.Globalization;

namespace ActorReplicas.Hocon;

/// <summary>
/// One value in a scenario. Each reader reports what is wrong and returns a harmless stand-in, so that reading can go on to the
/// next mistake. A null counts as not given.
/// </summary>
internal sealed class Setting(HoconValue? given, HoconValue? fallback, string key, SourcePosition parent, Problems problems)
{
    private readonly HoconValue? _given = Present(given);
    private readonly HoconValue? _fallback = Present(fallback);

    public HoconValue? Value => _given ?? _fallback;

    /// <summary>The setting that this is a field of, if it is one.</summary>
    public Setting? Owner { get; init; }

    /// <summary>Spelt out only when asked for, which is mostly for a mistake.</summary>
    public string Path => Owner?.Path is { Length: > 0 } outer ? $"{outer}.{key}" : key;

    public SourcePosition Position => given?.Position ?? parent;

    public Problems Problems { get; } = problems;

    /// <summary>
    /// Set when the enclosing value has been reported already, so that it need not also be said that this one is missing.
    /// </summary>
    public bool IsSilent { get; init; }

    /// <summary>Whether it has a value, the user's or a default.</summary>
    public bool IsSet => Value is not null;

    public bool IsGiven => _given is not null;

    public bool IsList => Value is HoconArray;

    public bool Is(string word)
    {
        Problems.Listener?.Invoke(Path, new Demand.Word(word));
        return Value is HoconScalar scalar && scalar.Text.Equals(word, StringComparison.OrdinalIgnoreCase);
    }

    public T? IfSet<T>(Func<Setting, T> read)
        where T : struct => IsSet ? read(this) : null;

    public void Problem(string message, string? fix = null)
    {
        if (!IsSilent)
            Problems.Add(new InputError(Position, $"{(Path.Length == 0 ? "the scenario" : Path)} {message}", fix));
    }

    public void Warn(string message, string fix) => Problems.Warnings.Add(new InputError(Position, $"{Path} {message}", fix));

    public string Text()
    {
        Problems.Listener?.Invoke(Path, new Demand.Text());
        return Value is HoconScalar scalar ? scalar.Text : Wrong("text", "");
    }

    public string Name() => Text() is var text && text.Length is > 0 and <= SettingLimits.NameLength || Value is not HoconScalar
        ? text
        : Wrong($"a name of 1 to {Words.Number(SettingLimits.NameLength)} characters", "?");

    /// <summary>A file's path, taken from the folder of the file that wrote it.</summary>
    public string FilePath() => TextFile.Beside(Position.File, Text());

    public bool Boolean()
    {
        Problems.Listener?.Invoke(Path, new Demand.Flag());
        return Is("true") || Is("yes") || Is("on") || (!Is("false") && !Is("no") && !Is("off") && Wrong("true or false", false));
    }

    public int Integer(int min, int max, string? otherwise = null) => (int)Long(min, max, otherwise);

    public long Long(long min, long max, string? otherwise = null) =>
        AsNumber(min, max, isWhole: true) is { } number && double.IsInteger(number) && number >= min && number <= max
        ? (long)number
        : Wrong(
            $"a whole number from {Words.Number(min)} to {Words.Number(max)}{(otherwise is null ? "" : $", {otherwise}")}", min);

    public double Number(double min, double max) =>
        AsNumber(min, max, isWhole: false) is { } number && number >= min && number <= max
        ? number
        : Wrong($"a number from {Words.Number(min)} to {Words.Number(max)}", min);

    /// <summary>The value, for a parser of <see cref="Quantities"/>. This tells the schema that it has a unit.</summary>
    public HoconValue? AsQuantity()
    {
        Problems.Listener?.Invoke(Path, new Demand.Quantity());
        return Value;
    }

    /// <summary>Any number, which may be written as a percentage.</summary>
    public double Amount() => Quantities.Share(AsQuantity()) ?? Wrong("a number", 0.0);

    public double Share() => Quantities.Share(AsQuantity()) switch
    {
        >= 0 and <= 1 and var share => share,
        > 1 and <= 100 and var percent when Quantities.Number(Value) is not null =>
            Wrong("a share from 0 to 1", 0.0,
                string.Create(CultureInfo.InvariantCulture, $"Write {percent}% or {percent / 100}.")),
        _ => Wrong("a share from 0% to 100%", 0.0, "Write it as 20% or 0.2."),
    };

    public TimeSpan Duration(TimeSpan min = default, TimeSpan? max = null)
    {
        var most = max ?? SettingLimits.Duration;
        if (Quantities.Ticks(AsQuantity()) is not { } ticks)
            return Wrong("a duration", min, "Write it as 20ms, 5 min or 2d.");
        if (Quantities.Number(Value) is { } bare && bare != 0)
            Warn($"has no unit, so it means {Text()} milliseconds", "Write a unit, as in 5s or 5 min.");
        return ticks >= min.Ticks && ticks <= most.Ticks
            ? new TimeSpan((long)Math.Round(ticks))
            : Wrong($"a duration from {Quantities.Describe(min)} to {Quantities.Describe(most)}", min);
    }

    /// <summary>The choice that the value names, whatever its case, or null.</summary>
    public string? OneOf(IEnumerable<string> choices) => choices.FirstOrDefault(Is) ?? Wrong<string?>(
        Words.List(choices, "or"), null,
        Value is HoconScalar scalar && Suggestion.Closest(scalar.Text, choices) is { } close ? $"Did you mean {close}?" : null);

    public IReadOnlyList<Setting> Items(int most = SettingLimits.ListLength)
    {
        Problems.Listener?.Invoke(Path, new Demand.List());
        if (Value is not HoconArray array)
            return Wrong<IReadOnlyList<Setting>>("a list", [], "Put it in square brackets.");
        if (array.Items.Count <= most)
            return [.. array.Items.Select((item, index) => new Setting(item, null, $"{Path}[{index}]", Position, Problems))];
        Problem($"has {Words.Number(array.Items.Count)} entries, and the limit is {Words.Number(most)}");
        return [];
    }

    public Section Section()
    {
        Problems.Listener?.Invoke(Path, new Demand.Fields());
        var fields =
            Value is HoconObject ? _given as HoconObject : Wrong<HoconObject?>("an object", null, "Put its keys in braces.");
        return new Section(fields, _fallback as HoconObject, this);
    }

    private static HoconValue? Present(HoconValue? value) => value is HoconScalar { Kind: HoconKind.Null } ? null : value;

    private double? AsNumber(double min, double max, bool isWhole)
    {
        Problems.Listener?.Invoke(Path, new Demand.Number(min, max, isWhole));
        return Quantities.Number(Value);
    }

    /// <summary>Reports that the value is not what was wanted, and returns the stand-in.</summary>
    public T Wrong<T>(string wanted, T standIn, string? fix = null)
    {
        Problems.Listener?.Invoke(Path, new Demand.Other());
        var found = Value switch { HoconScalar scalar => Words.Quote(scalar.Text), HoconArray => "a list", _ => "an object" };
        Problem(
            Value is null ? $"is missing: it must be {wanted}" : $"must be {wanted}, not {found}", Value is null ? null : fix);
        return standIn;
    }
}
