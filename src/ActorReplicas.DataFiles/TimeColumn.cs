using System.Globalization;
using System.Text.RegularExpressions;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Reads a table's times: numbers of one unit, or ISO 8601 dates, which count from 1970.</summary>
internal sealed partial class TimeColumn(Table table, DataText file, Cell? heading)
{
    // As seconds these would be dates after the year 5000. As milliseconds they are from 1973 to 2100.
    private const decimal FirstMillisecond = 1e11m;
    private const decimal LastMillisecond = 4.1e12m;

    // Spreadsheets count days from 1900. These are the years 1995 to 2050.
    private const decimal FirstSerial = 34_700;
    private const decimal LastSerial = 54_800;

    private readonly TimeSpan? _statedUnit = file.Options.TimeUnit ?? Headings.TimeUnit(heading);
    private string? _form;
    private bool _isNearSerials = true;

    /// <summary>What the times read so far were, such as <c>seconds</c>.</summary>
    public string Form => _form ?? "seconds";

    public static bool IsDate(string text) => Date().IsMatch(text);

    /// <summary>Also true of the spellings that are refused, so that they are not taken for names.</summary>
    public static bool LooksLikeTime(string text) => IsDate(text) || OtherDateOrClock().IsMatch(text);

    public TimeSpan? Read(Cell cell)
    {
        if (IsDate(cell.Text))
            return ReadDate(cell);
        var number = Numbers.Parse(cell.Text);
        if (number >= 1e9m && Rounded().IsMatch(cell.Text))
            return Refuse(cell, "has lost its last digits, as in a spreadsheet", "Export the column as whole numbers.");
        _isNearSerials &= number is > FirstSerial and < LastSerial;
        if (_isNearSerials && _statedUnit is null && number?.Scale > 4)
        {
            throw file.Unclear(cell.Position, $"{cell.Text} looks like a spreadsheet's count of days: export dates as ISO 8601",
                new Reading("seconds", "time-unit = s"));
        }
        var unit = _statedUnit ?? TimeSpan.FromMilliseconds(number is >= FirstMillisecond and <= LastMillisecond ? 1 : 1000);
        return Scaled(cell, number, unit) is { } time ? OfForm(cell, Headings.NameOf(unit), time) : null;
    }

    /// <summary>In its own heading's unit, or else in that of the times.</summary>
    public TimeSpan? ReadDuration(Cell cell, TimeSpan? unit) => Scaled(
        cell, Numbers.Parse(cell.Text), unit ?? _statedUnit ?? TimeSpan.FromMilliseconds(_form == "milliseconds" ? 1 : 1000));

    private TimeSpan? Scaled(Cell cell, decimal? number, TimeSpan unit)
    {
        if (number is not { } amount)
            return Refuse(cell, "is not a time",
                "Give a number, such as 28820 or 12.5, or ISO 8601, as in 2024-01-31T09:30:00Z.");
        if (Numbers.IsUnclear(cell, table, file.Mistakes))
            return null;
        return Math.Abs(amount) <= DataLimits.Seconds * (TimeSpan.TicksPerSecond / (decimal)unit.Ticks)
            ? new TimeSpan((long)(amount * unit.Ticks))
            : Refuse(cell, $"is past the limit of {InputError.Count(DataLimits.Seconds)} seconds",
                "Give seconds or milliseconds.");
    }

    private TimeSpan? ReadDate(Cell cell)
    {
        var text = cell.Text.Replace(',', '.').Replace(" UTC", "Z", StringComparison.Ordinal);
        if (!DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date))
            return Refuse(cell, "is not a date of the calendar", "Write year, month and day, as in 2024-01-31T09:30:00Z.");
        return OfForm(cell, Zone().IsMatch(text) ? "ISO 8601" : "ISO 8601 without a zone", date - DateTimeOffset.UnixEpoch);
    }

    private TimeSpan? OfForm(Cell cell, string form, TimeSpan time)
    {
        _form ??= form;
        return form == _form ? time : Refuse(cell, $"is in {form}, but the first time is in {_form}", "Write all times alike.");
    }

    private TimeSpan? Refuse(Cell cell, string cause, string fix)
    {
        file.Mistakes.Add(cell.Position, $"{InputError.Quote(cell.Text)} {cause}", fix);
        return null;
    }

    [GeneratedRegex("^[0-9]{4}-[0-9]{2}-[0-9]{2}($|[Tt ][0-9]{1,2}:)")]
    private static partial Regex Date();

    [GeneratedRegex(@"^([0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{2,4}( |$)|[0-9]{1,2}:[0-9]{2}(:[0-9.]+)?( ?[AP]M)?$)")]
    private static partial Regex OtherDateOrClock();

    [GeneratedRegex(":[0-9.]+ ?([Zz]|[-+][0-9:]+)$")]
    private static partial Regex Zone();

    [GeneratedRegex("^[0-9][.,][0-9]{1,6}[eE]")]
    private static partial Regex Rounded();
}
